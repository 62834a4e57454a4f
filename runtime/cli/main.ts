// The `yagi` command. Each subcommand is loaded only when it is run.

import { Command, CommanderError, InvalidArgumentError, Option } from 'commander'
import { readFileSync } from 'node:fs'
import { isIP } from 'node:net'
import { errorCode, messageOf } from '../host/files.ts'
import { SEVERITIES } from '../host/log/logbook.ts'
import { projectPath } from '../host/paths.ts'
import type { DevOptions } from './app-dev.ts'
import { addPackageCommands } from './app-packages.ts'
import type { ConformOptions } from './conform.ts'
import type { ExecOptions } from './exec.ts'
import { addImageCommand } from './image-command.ts'
import type { ImportOptions } from './import.ts'
import type { InspectOptions } from './inspect.ts'
import type { RunOptions } from './run.ts'
import { UsageError, warn } from './terminal.ts'

function parsePort(text: string): number {
  if (/^\s*\d{1,5}\s*$/.test(text) && Number(text) <= 65_535) return Number(text)
  throw new InvalidArgumentError('Give a number from 0 to 65535.')
}

function parseAddress(text: string): string {
  if (isIP(text.trim())) return text.trim()
  throw new InvalidArgumentError('Give an IP address, such as 0.0.0.0 for every network.')
}

const { version } = JSON.parse(readFileSync(projectPath('package.json'), 'utf8')) as { version: string }
const BOARD_OPTION = ['--board <name|file>', "a shipped board, or a profile's path", 'desktop'] as const
const PORT_OPTION = [
  '--port <n>',
  "the page's port; 0 takes a free one (default: 8420, or a free one)",
  parsePort,
] as const
const TRACE_OPTION = ['--trace <file>', 'record all that enters the core, for `yagi replay`'] as const
const CAPTURES_ARGUMENT = [
  '[capture...]',
  'transport streams to put on the fake air; with none, the demo broadcast',
] as const

const yagi = new Command('yagi')
  .description('The firmware of a television, and its simulator.')
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text) => warn(`${text.replace(/^error: /, '').trim()} (see \`yagi --help\`)`) })

yagi
  .command('run')
  .description('start a TV')
  .argument(...CAPTURES_ARGUMENT)
  .option(...BOARD_OPTION)
  .option('--data <dir>', "where the TV keeps its channels and settings (default: in the board's storage)")
  .option(...PORT_OPTION)
  .option('--headless', 'serve no page')
  .option(...TRACE_OPTION)
  .option('--factory', 'show first-time set-up; nothing that is stored is deleted')
  .option('--playlist <file|url>', 'add the channels of this M3U playlist; it is remembered')
  .option('--guide <file|url>', 'the XMLTV guide of those channels')
  .option('--cast', 'turn the Cast receiver on')
  .option('--cast-address <ip>', "turn it on at this address (default: the board's, or loopback)", parseAddress)
  .option('--cast-port <n>', 'turn it on at this port (default: 8009, or a free one)', parsePort)
  .option('--bench-port <n>', 'let a test bench work this TV, if the board allows it; 0 takes a free port', parsePort)
  .option('--bench-address <ip>', 'where that port listens (default: loopback)', parseAddress)
  .option('--bench-token-file <file>', 'holds the token that a bench needs (default: the variable YAGI_BENCH_TOKEN)')
  .addOption(
    new Option('--log-format <format>', 'of the log on standard error').choices(['plain', 'json']).default('plain'),
  )
  .addOption(new Option('--log-level <level>', 'the least grave that is printed').choices(SEVERITIES).default('info'))
  .option('--app <id>', 'launch this installed app')
  .option('--link <link>', 'the deep link to launch it with')
  .action(async (captures: string[], options: RunOptions) => (await import('./run.ts')).run(captures, options))

yagi
  .command('exec')
  .description('run a script as a sandboxed app on a throw-away TV')
  .argument('<script>', 'a .js or .ts file, which ends by calling close()')
  .argument(...CAPTURES_ARGUMENT)
  .option(...BOARD_OPTION)
  .option(...TRACE_OPTION)
  .option('--grant <a,b|none>', 'the permissions that it gets (default: all)')
  .option('--allow-host <host>', 'a host that it may fetch from; may be repeated', (host, hosts: string[] = []) => [
    ...hosts,
    host,
  ])
  .action(async (script: string, captures: string[], options: ExecOptions) =>
    (await import('./exec.ts')).exec(script, captures, options),
  )

yagi
  .command('replay')
  .description('run a trace again, and tell whether the core does exactly the same')
  .argument('<trace>', 'from --trace, or saved by the flight recorder')
  .action(async (path: string) => (await import('./replay.ts')).replay(path))

const app = yagi.command('app').description('make, try, pack and install apps')

app
  .command('new')
  .description('make an app that is ready to run')
  .argument('<dir>', 'a new or empty folder')
  .action(async (folder: string) => (await import('./app-new.ts')).newApp(folder))

app
  .command('dev')
  .description('run an app in the simulator, and again at each save')
  .argument('[dir]', "the app's folder", '.')
  .argument(...CAPTURES_ARGUMENT)
  .option(...BOARD_OPTION)
  .option('--data <dir>', "keep the TV's channels and the app's storage here (default: a throw-away folder)")
  .option(...PORT_OPTION)
  .action(async (folder: string, captures: string[], options: DevOptions) =>
    (await import('./app-dev.ts')).developApp(folder, captures, options),
  )

addPackageCommands(app)

yagi
  .command('inspect')
  .description('tell what a transport stream holds')
  .argument('<file>', 'a transport stream, or - for standard input')
  .option('--json', 'print the whole report as JSON')
  .option('--xmltv', 'print the guide as XMLTV')
  .action(async (file: string, options: InspectOptions) => (await import('./inspect.ts')).inspect(file, options))

yagi
  .command('import')
  .description('scan the multiplexes of a scan table or channel file')
  .argument('<file>', 'in the dvbv5, scan, zap or VDR format')
  .argument(...CAPTURES_ARGUMENT)
  .option(...BOARD_OPTION)
  .option('--data <dir>', "the TV's data folder")
  .addOption(new Option('--dish <n>', 'the DiSEqC input').choices(['0', '1', '2', '3']))
  .option('--list', 'only print the multiplexes')
  .action(async (file: string, captures: string[], options: ImportOptions) =>
    (await import('./import.ts')).importFile(file, captures, options),
  )

yagi
  .command('conform')
  .description('hold a driver daemon to the contract, and print TAP')
  .option(...BOARD_OPTION)
  .addOption(new Option('--connect <address>', 'a running daemon: unix:PATH or tcp:[HOST:]PORT').conflicts('board'))
  .option('--token <token>', "the daemon's token on TCP (default: YAGI_DRIVER_TOKEN)")
  .option('--frequency <hz>', 'a multiplex that real tuners can receive')
  .option('--system <name>', 'its delivery system', 'dvb-t')
  .option('--folder <dir>', 'a folder that the daemon sees too (default: the temporary one)')
  .option('--no-folder', 'the daemon sees none of these files')
  .option('--patience <seconds>', 'the longest wait for any one thing', '30')
  .option('--only <4,5.2>', 'the parts and rules to try')
  .option('--sleep', 'let it suspend a real board')
  .action(async (options: ConformOptions) => (await import('./conform.ts')).conform(options))

addImageCommand(yagi, version)

yagi
  .command('setup')
  .description('build for this machine again, as after adding a system library')
  .action(async () => (await import('./setup.ts')).setUp())

yagi
  .command('doctor')
  .description('tell what is built, what is missing and how to get it')
  .option(...BOARD_OPTION)
  .action(async (options: { board: string }) => (await import('./doctor.ts')).doctor(options))

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: Error) => {
  if (errorCode(error) !== 'EPIPE') warn(`Cannot write the output: ${error.message}`)
  process.exit(errorCode(error) === 'EPIPE' ? 0 : 1)
})

yagi.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) warn(messageOf(error))
  process.exitCode = error instanceof CommanderError ? error.exitCode && 2 : error instanceof UsageError ? 2 : 1
})
