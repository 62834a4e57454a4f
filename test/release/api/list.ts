// The public API, a line for each name, as the code has it now.

import { Command } from 'commander'
import { readFileSync, readdirSync } from 'node:fs'
import { profileSchema } from '../../../runtime/host/board/profile.ts'
import { manifestSchema } from '../../../runtime/host/packages/manifest.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { DRIVER_ERRORS } from '../../../runtime/protocol/drivers.ts'
import { listDeclared } from './declared.ts'

export const LIST_PATH = projectPath('test/release/api/public-api.txt')
const SERVERS = ['runtime/bench', 'runtime/host/cast']

/** The command's module parses the arguments as it loads, so that step is stood in for. */
async function loadCommand(): Promise<Command> {
  const loaded: Command[] = []
  Command.prototype.parseAsync = async function () {
    loaded.push(this)
    return this
  }
  await import('../../../runtime/cli/main.ts')
  return loaded[0]
}

function listCommand(command: Command, parent = 'command'): string[] {
  const path = `${parent} ${command.name()}`
  return [
    path,
    ...command.registeredArguments.map((argument, index) => `${path} (${index + 1})${argument.variadic ? '...' : ''}`),
    ...command.options.flatMap(({ short, long, argChoices = [] }) => [
      ...[short, long].filter(Boolean).map((flag) => `${path} ${flag}`),
      ...argChoices.map((choice) => `${path} ${long} = '${choice}'`),
    ]),
    ...command.commands.flatMap((child) => listCommand(child, path)),
  ]
}

/** The parts of valibot's schemas that lead to other schemas. */
interface Schema {
  type: string
  entries?: Record<string, Schema>
  options?: unknown[]
  pipe?: Schema[]
  wrapped?: Schema
  item?: Schema
  value?: Schema
  getter?: (input: unknown) => Schema
}

function listFields(path: string, schema: Schema): string[] {
  const { type, entries = {}, options = [], pipe = [], wrapped, item, value, getter } = schema
  if (type === 'picklist') return options.map((choice) => `${path} = '${String(choice)}'`)
  const lazy = getter ? [[], {}, 0, ''].map(getter) : []
  const inner = [wrapped, item, value, ...pipe.slice(1), ...lazy, ...(options as Schema[])]
  return [
    ...Object.entries(entries).flatMap(([name, field]) => [`${path}.${name}`, ...listFields(`${path}.${name}`, field)]),
    ...inner.flatMap((part) => (part?.type ? listFields(path, part) : [])),
  ]
}

/** A route is a constant named `…PATH`, or a path that is compared with. DIAL's are its two tables of methods. */
function listRoutes(): string[] {
  const source = SERVERS.flatMap((folder) =>
    readdirSync(projectPath(folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => readFileSync(projectPath(folder, file), 'utf8')),
  ).join('\n')
  const dial = (table: string, path: string) =>
    (new RegExp(`${table}: Actions = (.*)`).exec(source)?.[1].match(/[A-Z]+(?=:)/g) ?? []).map(
      (method) => `route ${path} ${method}`,
    )
  return [
    ...[...source.matchAll(/(?:PATH =|[=!]==) '(\/[^']*)'/g)].map(([, path]) => `route ${path}`),
    ...dial('APP_ACTIONS', '/apps/NAME'),
    ...dial('INSTANCE_ACTIONS', '/apps/NAME/run'),
  ]
}

export async function listApi(): Promise<string[]> {
  const { exports } = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'))
  const lines = [
    ...Object.keys(exports).map((name) => `package yagi-tv${name.slice(1)}`),
    ...listDeclared(),
    ...Object.entries(DRIVER_ERRORS).map(([name, code]) => `driver-error ${name} = ${code}`),
    ...listCommand(await loadCommand()),
    ...listRoutes(),
    ...listFields('profile', profileSchema),
    ...listFields('manifest', manifestSchema),
  ]
  return [...new Set(lines)].sort()
}

/** How the code differs from the committed list. */
export function compare(api: string[]): { removed: string[]; added: string[] } {
  const listed = readFileSync(LIST_PATH, 'utf8').split(/\r?\n/).filter(Boolean)
  const missingFrom = (all: Set<string>) => (line: string) => !all.has(line)
  return { removed: listed.filter(missingFrom(new Set(api))), added: api.filter(missingFrom(new Set(listed))) }
}
