// The programs that make an image.

import { spawnSync } from 'node:child_process'

export const TRIPLET = 'aarch64-linux-gnu'

/** Each program, and the Debian package that has it. */
const TOOLS = {
  [`${TRIPLET}-gcc`]: `g++-${TRIPLET}`,
  [`${TRIPLET}-g++`]: `g++-${TRIPLET}`,
  'apt-get': 'apt',
  cpio: 'cpio',
  depmod: 'kmod',
  genimage: 'genimage',
  make: 'make',
  mcopy: 'mtools',
  mkdosfs: 'dosfstools',
  mke2fs: 'e2fsprogs',
  mkenvimage: 'u-boot-tools',
  mkimage: 'u-boot-tools',
  mksquashfs: 'squashfs-tools',
  npm: 'npm',
  openssl: 'openssl',
  'pkg-config': 'pkg-config',
  python3: 'python3',
  rauc: 'rauc',
  zstd: 'zstd',
}

/** Names all that is missing from `path` at once, before any long work. */
export function checkTools(path: string): void {
  const missing = Object.entries(TOOLS).filter(
    ([tool]) => spawnSync('/bin/sh', ['-c', 'command -v "$0"', tool], { env: { PATH: path } }).status !== 0,
  )
  if (!missing.length) return
  const packages = [...new Set(missing.map(([, name]) => name))].join(' ')
  const tools = missing.map(([tool]) => tool).join(', ')
  throw new Error(`Making an image needs ${tools}; on Debian 12, run \`sudo apt-get install ${packages}\``)
}
