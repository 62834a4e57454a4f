import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './shell.js'

/**
 * The source of each `yagi:` module, by its name without that prefix. Every file at the top of the sdk is one,
 * except the connection that they share.
 * @type {Record<string, string>}
 */
export const SDK_MODULES = {
  ...Object.fromEntries(
    readdirSync(join(ROOT, 'runtime/sdk'))
      .filter((file) => /^[\w-]+\.ts$/.test(file) && file !== 'connection.ts')
      .map((file) => [file.slice(0, -'.ts'.length), `runtime/sdk/${file}`]),
  ),
  inputs: 'runtime/sdk/inputs/index.ts',
  ui: 'runtime/sdk/ui/index.ts',
  'ui/jsx-runtime': 'runtime/sdk/ui/jsx-runtime.ts',
  'ui/screens': 'runtime/sdk/ui/screens/index.ts',
}
