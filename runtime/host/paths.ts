import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const require = createRequire(import.meta.url)
// The package finds itself by name, which works from the source and from a bundle alike.
const root = dirname(require.resolve('yagi-tv/package.json'))

/** As a dependency, or globally, and not a checkout. */
export const IS_INSTALLED = root.includes('/node_modules/')
/** The remedy for a part that is not built. */
export const RUN_SETUP = `run \`${IS_INSTALLED ? 'yagi setup' : 'npm run setup'}\``

export function projectPath(...parts: string[]): string {
  return join(root, ...parts)
}

export function dependencyPath(specifier: string): string {
  return require.resolve(specifier)
}

export const DAEMON_PATH = projectPath('drivers/build/Release/yagi-drivers')
