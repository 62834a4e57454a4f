import { basename, dirname, extname, resolve } from 'node:path'
import type { BuildFailure, Loader } from 'esbuild'

const LOADERS: Record<string, Loader> = { '.js': 'jsx', '.mjs': 'jsx', '.jsx': 'jsx', '.tsx': 'tsx' }

/** Turns a script, and the files that it imports, into one module. Without a path it imports no files. */
export async function compileScript(source: string, path?: string): Promise<string> {
  const { build } = await import('esbuild')
  const sourcefile = basename(path ?? 'script.ts')
  const loaders = path ? [LOADERS[extname(path).toLowerCase()] ?? 'ts'] : (['ts', 'tsx'] as const)
  let failure: BuildFailure | undefined
  for (const loader of loaders) {
    try {
      const { outputFiles } = await build({
        stdin: { contents: source, sourcefile, loader, resolveDir: path && dirname(resolve(path)) },
        bundle: true,
        write: false,
        format: 'esm',
        target: 'es2023',
        external: ['yagi:*'],
        jsx: 'automatic',
        jsxImportSource: 'yagi:ui',
        tsconfigRaw: {},
        logLevel: 'silent',
      })
      return outputFiles[0]?.text ?? ''
    } catch (error) {
      failure ??= error as BuildFailure
    }
  }
  const first = failure?.errors?.[0]
  throw new SyntaxError(
    first ? `${first.location?.file ?? sourcefile}:${first.location?.line ?? 1}: ${first.text}` : failure?.message,
  )
}
