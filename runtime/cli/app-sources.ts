// Notices when an app's source is saved. It polls, which works however an editor saves, and on shared folders too.

import { readdirSync, statSync, type Dirent } from 'node:fs'
import { join, resolve } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { build, type PluginBuild } from 'esbuild'

const POLL_MS = 150
/** In a folder with more entries, the deepest files are watched only once they are imported. */
const MAX_ENTRIES = 5000
const SOURCE = /\.([cm]?[jt]sx?|json)$/i

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}

function sourcesUnder(root: string): string[] {
  const folders = [root]
  const files: string[] = []
  let count = 0
  for (const folder of folders)
    for (const entry of entriesOf(folder)) {
      if (++count > MAX_ENTRIES) return files
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
      if (entry.isDirectory()) folders.push(join(folder, entry.name))
      else if (SOURCE.test(entry.name)) files.push(join(folder, entry.name))
    }
  return files
}

function stampOf(path: string): string | undefined {
  try {
    const { ino, size, ctimeMs } = statSync(path)
    return `${ino} ${size} ${ctimeMs}`
  } catch {
    return undefined
  }
}

/** The source files in an app's folder, and those that it has imported from anywhere. */
export class AppSources {
  readonly #folder: string
  readonly #stamps = new Map<string, string | undefined>()

  constructor(folder: string) {
    this.#folder = resolve(folder)
    this.#look()
  }

  /** Adds the files that `main` imports, as far as it compiles. */
  async followImports(main: string): Promise<void> {
    const note = ({ path }: { path: string }): undefined => {
      if (!this.#stamps.has(path)) this.#stamps.set(path, stampOf(path))
    }
    await build({
      entryPoints: [resolve(this.#folder, main)],
      bundle: true,
      write: false,
      format: 'esm',
      external: ['yagi:*'],
      loader: { '.js': 'jsx', '.mjs': 'jsx' },
      jsx: 'preserve',
      tsconfigRaw: {},
      logLevel: 'silent',
      plugins: [{ name: 'imports', setup: (plugin: PluginBuild) => plugin.onLoad({ filter: /./ }, note) }],
    }).catch(() => {}) // The app's real build reports the fault.
  }

  /** Resolves once files have changed and then stayed as they are for a moment, or at the signal. */
  async saved(signal: AbortSignal): Promise<void> {
    for (let hasChanged = false; !signal.aborted;) {
      await pause(POLL_MS)
      if (this.#look()) hasChanged = true
      else if (hasChanged) return
    }
  }

  /** Whether any file is not as it was at the last look. */
  #look(): boolean {
    let hasChanged = false
    for (const path of new Set([...this.#stamps.keys(), ...sourcesUnder(this.#folder)])) {
      const stamp = stampOf(path)
      hasChanged ||= stamp !== this.#stamps.get(path)
      this.#stamps.set(path, stamp)
    }
    return hasChanged
  }
}
