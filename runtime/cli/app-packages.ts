// The `yagi app` commands that make and install packages. Their work is loaded only when one is run.

import type { Command } from 'commander'
import type * as Actions from './app-packages-actions.ts'

const actions = (): Promise<typeof Actions> => import('./app-packages-actions.ts')

export function addPackageCommands(app: Command): void {
  const onTv = (name: string): Command =>
    app
      .command(name)
      .option('--board <name|file>', "a shipped board, or a profile's path", 'desktop')
      .option('--data <dir>', "the TV's data folder (default: that of a plain `yagi run`)")

  app
    .command('pack')
    .description("build an app's folder into a package")
    .argument('[folder]', 'where its manifest.json is', '.')
    .option('--key <file>', 'sign it with this private key')
    .option('-o, --out <file>', 'the package to write (default: ID-VERSION.zip)')
    .action(async (folder: string, options: Actions.PackOptions) => (await actions()).pack(folder, options))
  app
    .command('keygen')
    .description('make a key for signing packages, and print its public half')
    .argument('<file>', 'where to keep the private key')
    .action(async (file: string) => (await actions()).keygen(file))
  onTv('install')
    .description('install or update an app')
    .argument('<package>', 'a zip from `yagi app pack`')
    .action(async (path: string, options: Actions.TvOptions) => (await actions()).install(path, options))
  onTv('list')
    .description('list the installed apps')
    .action(async (options: Actions.TvOptions) => (await actions()).list(options))
  onTv('remove')
    .description('remove an app, and all that it has stored')
    .argument('<id>', "the app's id")
    .action(async (id: string, options: Actions.TvOptions) => (await actions()).remove(id, options))
}
