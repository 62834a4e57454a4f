// The part of a system slot that each build lays out anew: /etc, and Yagi in /opt.

import { lstatSync, mkdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { projectPath } from '../paths.ts'
import type { Oem } from './oem.ts'
import { copy, filesUnder, link, write } from './tree.ts'

/** What the TV reads of the package as it runs. */
export const BUNDLES = ['node', 'sdk', 'apps', 'core.js'].map((name) => `dist/${name}`)
const YAGI = [...BUNDLES, 'dist/parser.wasm', 'dist/demo', 'bin', 'board/profiles', 'package.json']
const EMPTY_FOLDERS = ['data', 'dev', 'home', 'proc', 'root', 'run', 'srv', 'sys', 'tmp', 'var']

const UNITS = 'etc/systemd/system'
/** Every way to a login, and the chores of a system that has users or can be written to. */
const MASKED = [
  ...['getty@', 'serial-getty@', 'autovt@', 'console-getty', 'getty-static', 'debug-shell', 'rescue', 'emergency'],
  ...['systemd-logind', 'systemd-user-sessions', 'systemd-update-utmp', 'systemd-update-utmp-runlevel'],
  ...['systemd-firstboot', 'systemd-sysusers', 'systemd-remount-fs', 'systemd-machine-id-commit', 'systemd-repart'],
  ...['systemd-random-seed', 'systemd-journal-flush', 'systemd-binfmt', 'systemd-pstore', 'modprobe@', 'e2scrub_reap'],
].map((name) => `${name}.service`)
const MOUNTS_MASKED = [
  'dev-hugepages',
  'dev-mqueue',
  'sys-kernel-debug',
  'sys-kernel-tracing',
  'sys-kernel-config',
  'sys-fs-fuse-connections',
].map((name) => `${name}.mount`)
const GENERATORS_MASKED = [
  'getty',
  'gpt-auto',
  'sysv',
  'rc-local',
  'cryptsetup',
  'veritysetup',
  'integritysetup',
  'hibernate-resume',
  'debug',
  'run',
  'system-update',
]

export interface RootParts {
  debianEtc: string
  daemon: string
  splash: string
  oem: Oem
  version: string
}

/** os-release(5) has the shell's quoting. */
const quoted = (value: string): string => `"${value.replace(/["$`\\]/g, '\\$&')}"`

function addSettings(root: string, { oem, version }: RootParts): void {
  const release = { ID: 'yagi', NAME: oem.name, VERSION: version, PRETTY_NAME: `${oem.name} ${version}` }
  write(
    join(root, 'etc/os-release'),
    Object.entries(release)
      .map(([key, value]) => `${key}=${quoted(value)}\n`)
      .join(''),
  )
  write(join(root, 'etc/hostname'), `${oem.model}\n`)
  // Left empty, it is made at each start, and so is not the same on every TV.
  write(join(root, 'etc/machine-id'), '')
  write(join(root, 'etc/rauc/keyring.pem'), oem.keys.keyring)
  link(join(root, 'etc/resolv.conf'), '/run/systemd/resolve/resolv.conf')
  link(join(root, 'etc/mtab'), '../proc/self/mounts')
}

/** Enables the project's own units as their [Install] sections ask. */
function addUnits(root: string, own: string[]): void {
  for (const file of own.filter((path) => path.startsWith(`${UNITS}/`))) {
    const [, target] = /^WantedBy=(\S+)/m.exec(readFileSync(join(root, file), 'utf8')) ?? []
    const unit = relative(UNITS, file)
    if (target) link(join(root, UNITS, `${target}.wants`, unit), `../${unit}`)
  }
  for (const unit of [...MASKED, ...MOUNTS_MASKED]) link(join(root, UNITS, unit), '/dev/null')
  for (const name of GENERATORS_MASKED)
    link(join(root, `etc/systemd/system-generators/systemd-${name}-generator`), '/dev/null')
  link(join(root, UNITS, 'default.target'), '/lib/systemd/system/multi-user.target')
}

export function layOutRoot(root: string, parts: RootParts): void {
  for (const name of EMPTY_FOLDERS) mkdirSync(join(root, name), { recursive: true })
  copy(parts.debianEtc, join(root, 'etc'))
  const own = ['board/image/root', 'board/image/update/root'].flatMap((overlay) => {
    copy(projectPath(overlay), root)
    const files = filesUnder(projectPath(overlay)).filter((file) => lstatSync(file).isFile())
    return files.map((file) => relative(projectPath(overlay), file))
  })
  for (const path of own.filter((file) => file.startsWith('etc/')).map((file) => join(root, file))) {
    const written = readFileSync(path, 'utf8')
    const filled = written.replaceAll('@COMPATIBLE@', parts.oem.model).replaceAll('@VERSION@', parts.version)
    if (filled !== written) write(path, filled)
  }
  addSettings(root, parts)
  addUnits(root, own)
  for (const path of YAGI) copy(projectPath(path), join(root, 'opt/yagi', path))
  copy(parts.daemon, join(root, 'opt/yagi/drivers/build/Release'))
  link(join(root, 'opt/yagi/node_modules'), '/usr/lib/node_modules')
  copy(parts.splash, join(root, 'opt/image/splash'))
}
