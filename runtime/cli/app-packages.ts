// The `yagi app` commands that make and install packages. Their work is loaded only when one is run.

import { InvalidArgumentError, Option, type Command } from 'commander'
import { parseUrl } from '../host/network/urls.ts'
import { CONTROL_CODES } from '../protocol/signalling.ts'
import type { BroadcastOptions } from './app-broadcast.ts'
import type * as Actions from './app-packages-actions.ts'

const actions = (): Promise<typeof Actions> => import('./app-packages-actions.ts')

const MAX_URL_PART = 240

const between =
  (min: number, max: number) =>
  (text: string): number => {
    const value = text.trim() ? Number(text) : NaN
    if (Number.isInteger(value) && value >= min && value <= max) return value
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`)
  }

function webUrl(text: string): string {
  const url = parseUrl(text)
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new InvalidArgumentError('Give an http or https URL, without a user name.')
  if (Math.max(url.origin.length, url.pathname.length + url.search.length) > MAX_URL_PART)
    throw new InvalidArgumentError(`An AIT has room for a host and a path of ${MAX_URL_PART} characters each.`)
  return url.href
}

function addBroadcastCommand(app: Command): void {
  app
    .command('broadcast')
    .description('write a transport stream that carries an app, with its AIT and carousel')
    .argument('[app]', "the app's folder, or its package", '.')
    .option('-o, --out <file>', 'the stream to write (default: ID-VERSION.ts)')
    .option('--into <capture>', 'add it to a copy of this stream (default: a generated channel)')
    .option('--service <id>', 'the service that carries it (default: the first with video)', between(1, 0xffff))
    .option('--url <url>', 'signal that the package is here, and send no carousel', webUrl)
    .addOption(
      new Option('--control <code>', 'what the TV does').choices(Object.keys(CONTROL_CODES)).default('autostart'),
    )
    .option('--priority <n>', 'the highest starts', between(0, 255), 1)
    .option('--organisation-id <n>', "the AIT's organisation_id", between(1, 0xffffffff), 1)
    .option('--application-id <n>', "the AIT's application_id", between(1, 0xffff), 1)
    .option('--unbound', 'let it live on across services that signal it')
    .option('--table-version <n>', "of the AIT and carousel (default: from the package's content)", between(0, 255))
    .option('--bitrate <kbit/s>', "the carousel's rate", between(100, 20_000), 1000)
    .action(async (path: string, options: BroadcastOptions) =>
      (await import('./app-broadcast.ts')).broadcastApp(path, options),
    )
}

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
  addBroadcastCommand(app)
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
