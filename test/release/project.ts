// A project outside the checkout, and the commands that its owner types.

import { spawn } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFolder } from '../fixtures/scratch.ts'

const STRICT = {
  strict: true,
  skipLibCheck: false,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  module: 'nodenext',
  target: 'es2023',
  lib: ['es2023'],
  types: ['node'],
}

/** Stand-ins that note each call, and do nothing. */
const traps = scratchFolder()
const trapLog = join(traps, 'calls')
writeFileSync(trapLog, '')
for (const name of ['apt', 'apt-get', 'sudo'])
  writeFileSync(join(traps, name), `#!/bin/sh\necho "${name} $*" >> '${trapLog}'\n`, { mode: 0o755 })

export const aptCalls = () => readFileSync(trapLog, 'utf8')

/** Without what `npm run` adds, which would lend the checkout's settings and tools. */
const OWN_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_OPTIONS$|INIT_CWD$)/.test(name))),
  PATH: [traps, ...(process.env.PATH ?? '').split(delimiter).filter((path) => !path.includes('node_modules'))].join(
    delimiter,
  ),
  // So that only the registry is asked for anything.
  npm_config_build_from_source: 'true',
  npm_config_prefer_offline: 'true',
}

export class Project {
  env: Record<string, string> = {}

  constructor(readonly folder: string) {}

  static create(name: string): Project {
    const project = new Project(join(scratchFolder(), name))
    const { devDependencies } = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'))
    const { '@types/node': nodeTypes } = devDependencies
    mkdirSync(project.folder)
    const manifest = { private: true, type: 'module', devDependencies: { '@types/node': nodeTypes } }
    writeFileSync(project.path('package.json'), JSON.stringify(manifest))
    writeFileSync(project.path('tsconfig.json'), JSON.stringify({ compilerOptions: STRICT, files: ['bench.ts'] }))
    cpSync(projectPath('test/release/consumer'), project.folder, { recursive: true })
    return project
  }

  path(...parts: string[]): string {
    return join(this.folder, ...parts)
  }

  /** A command with a slash in it is the project's own. */
  start(command: string, ...args: string[]) {
    const child = spawn(command, args, { cwd: this.folder, env: { ...OWN_ENV, ...this.env }, stdio: 'pipe' })
    const output = { stdout: '', stderr: '' }
    child.stdin.end()
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
    const ended = new Promise<typeof output & { code: number | null }>((resolve, reject) =>
      child.on('error', reject).on('close', (code) => resolve({ code, ...output })),
    )
    return { child, output, ended }
  }

  /** Rejects, with all that the command said, unless it succeeds. */
  async run(command: string, ...args: string[]) {
    const { code, stdout, stderr } = await this.start(command, ...args).ended
    if (code !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`)
    return { stdout, stderr }
  }
}
