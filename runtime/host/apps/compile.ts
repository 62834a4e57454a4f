import { basename, dirname, extname, resolve } from 'node:path'
import type { BuildFailure, BuildOptions, Loader } from 'esbuild'

const LOADERS: Record<string, Loader> = { '.js': 'jsx', '.mjs': 'jsx', '.jsx': 'jsx', '.tsx': 'tsx' }

const BUILD_OPTIONS = {
  bundle: true,
  write: false,
  format: 'esm',
  target: 'es2023',
  external: ['yagi:*'],
  jsx: 'automatic',
  jsxImportSource: 'yagi:ui',
  loader: { '.png': 'dataurl', '.jpg': 'dataurl', '.jpeg': 'dataurl', '.webp': 'dataurl', '.gif': 'dataurl' },
  sourcemap: 'inline',
  sourcesContent: false,
  // With no string or comment that spans lines, a line that starts with `import` is an import.
  supported: { 'template-literal': false },
  legalComments: 'none',
  tsconfigRaw: {},
  logLevel: 'silent',
} satisfies BuildOptions

const IMPORT_OR_EXPORT = /^(?:#!.*|(?:import[ {*"]|export )[^;]*;)$/gm

/**
 * Turns a bundle's async functions into generators, whose rejections the sdk can see. esbuild cannot do that
 * beside a top-level await, so the module's body becomes a function first, with every line kept in its place.
 */
async function lowerAsync(bundle: string): Promise<string> {
  if (!/\basync\b/.test(bundle)) return bundle
  const { transform } = await import('esbuild')
  const imports = bundle.match(IMPORT_OR_EXPORT)?.filter((statement) => statement.startsWith('import')) ?? []
  const { hoistAwaitedLists } = await import('./loop-heads.ts')
  const body = hoistAwaitedLists(bundle).replace(IMPORT_OR_EXPORT, (statement) => statement.replace(/.+/g, ''))
  const { code } = await transform(`const yagiMain = async () => {${body}\n}\n${imports.join('\n')}`, {
    target: BUILD_OPTIONS.target,
    supported: { 'async-await': false },
    sourcemap: 'inline',
    sourcesContent: false,
    footer: 'await yagiMain()',
  })
  return code
}

/** Turns a script, and the files that it imports, into one module. Without a path it imports no files. */
export async function compileScript(source: string, path?: string): Promise<string> {
  const { build } = await import('esbuild')
  const sourcefile = basename(path ?? 'script.ts')
  const directory = path && dirname(resolve(path))
  const loaders = path ? [LOADERS[extname(path).toLowerCase()] ?? 'ts'] : (['ts', 'tsx'] as const)
  let failure: BuildFailure | undefined
  for (const loader of loaders) {
    try {
      const { outputFiles } = await build({
        ...BUILD_OPTIONS,
        stdin: { contents: source, sourcefile, loader, resolveDir: directory },
        absWorkingDir: directory,
      })
      // esbuild puts a function that throws in place of `require`, which would mislead code that tests for it.
      return await lowerAsync(outputFiles[0]?.text.replace(/\btypeof __require\b/g, 'typeof   require') ?? '')
    } catch (error) {
      failure ??= error as BuildFailure
    }
  }
  const first = failure?.errors?.[0]
  throw new SyntaxError(
    first ? `${first.location?.file ?? sourcefile}:${first.location?.line ?? 1}: ${first.text}` : failure?.message,
  )
}
