// The system packages, by their Debian and Ubuntu names.

import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'

/**
 * @typedef {'tv' | 'media' | 'devices' | 'fonts' | 'tests' | 'kernel' | 'image' | 'bench' | 'lint'} Purpose
 * @typedef {{ what: string, neededFor: Purpose, names: string[], isPresent: () => boolean }} PackageGroup
 */

/** @type {(...commands: string[]) => boolean} */
const onPath = (...commands) =>
  commands.every((command) => spawnSync('sh', ['-c', 'command -v "$0"', command]).status === 0)
/** @type {(...libraries: string[]) => boolean} */
const hasLibraries = (...libraries) => spawnSync('pkg-config', ['--exists', ...libraries]).status === 0
/** @type {(...languages: string[]) => boolean} */
const hasFonts = (...languages) =>
  languages.every((language) => spawnSync('fc-list', [`:lang=${language}`]).stdout?.length)

/** The commands that the browser tests can drive. */
export const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome']

const FFMPEG_LIBRARIES = ['libavcodec', 'libavfilter', 'libavutil', 'libswresample', 'libswscale']

/** Each command, with its package. */
const IMAGE_TOOLS = {
  'aarch64-linux-gnu-g++': 'g++-aarch64-linux-gnu',
  mksquashfs: 'squashfs-tools',
  genimage: 'genimage',
  mcopy: 'mtools',
  mkdosfs: 'dosfstools',
  mkimage: 'u-boot-tools',
  sfdisk: 'fdisk',
  mke2fs: 'e2fsprogs',
  cpio: 'cpio',
  kmod: 'kmod',
  zstd: 'zstd',
  openssl: 'openssl',
  rauc: 'rauc',
  'qemu-system-aarch64': 'qemu-system-arm',
}

/** @type {PackageGroup[]} */
export const PACKAGES = [
  {
    what: 'a C compiler and build tools',
    neededFor: 'tv',
    names: ['build-essential', 'python3', 'pkg-config'],
    isPresent: () => onPath('cc', 'c++', 'make', 'python3', 'pkg-config'),
  },
  {
    what: "FFmpeg's libraries",
    neededFor: 'tv',
    names: FFMPEG_LIBRARIES.map((library) => `${library}-dev`),
    isPresent: () => hasLibraries(...FFMPEG_LIBRARIES),
  },
  {
    what: 'libavformat of FFmpeg 5.1 or later, for MP4, DASH and audio files',
    neededFor: 'media',
    names: ['libavformat-dev'],
    isPresent: () => hasLibraries('libavformat >= 59.27'),
  },
  {
    what: 'libdrm and ALSA, for a real display and real sound',
    neededFor: 'devices',
    names: ['libdrm-dev', 'libasound2-dev'],
    isPresent: () => hasLibraries('libdrm', 'alsa'),
  },
  {
    what: 'fonts for Chinese, Japanese and Korean',
    neededFor: 'fonts',
    names: ['fontconfig', 'fonts-droid-fallback', 'fonts-nanum'],
    isPresent: () => hasFonts('ja', 'ko'),
  },
  {
    what: 'fonts for Thai and the scripts of India and Ethiopia',
    neededFor: 'fonts',
    names: ['fontconfig', 'fonts-noto-core'],
    isPresent: () => hasFonts('th', 'hi', 'ta', 'am'),
  },
  {
    what: 'ffmpeg and ffprobe, for tests',
    neededFor: 'tests',
    names: ['ffmpeg'],
    isPresent: () => onPath('ffmpeg', 'ffprobe'),
  },
  {
    what: 'libdvbcsa, with which the test module descrambles CSA2',
    neededFor: 'tests',
    names: ['libdvbcsa-dev'],
    isPresent: () => existsSync('/usr/include/dvbcsa/dvbcsa.h'),
  },
  {
    what: 'tshark, which reads the exchange with a module in tests',
    neededFor: 'tests',
    names: ['tshark'],
    isPresent: () => onPath('tshark'),
  },
  {
    what: 'pychromecast, a Cast sender, and ip, for tests of casting',
    neededFor: 'tests',
    names: ['python3-pychromecast', 'iproute2'],
    isPresent: () => onPath('ip') && existsSync('/usr/lib/python3/dist-packages/pychromecast'),
  },
  {
    what: 'a Chromium browser, for tests',
    neededFor: 'tests',
    names: ['chromium'],
    isPresent: () => BROWSERS.some((browser) => onPath(browser)),
  },
  {
    what: 'QEMU and the tools that build its guest, for the kernel tests',
    neededFor: 'kernel',
    names: ['qemu-system-x86', 'cpio', 'kmod', 'xz-utils'],
    isPresent: () => onPath('qemu-system-x86_64', 'cpio', 'kmod', 'xz'),
  },
  {
    what: 'the tools that build and boot an image',
    neededFor: 'image',
    names: Object.values(IMAGE_TOOLS),
    isPresent: () => onPath(...Object.keys(IMAGE_TOOLS)),
  },
  {
    what: 'U-Boot, on which the boot script is tested',
    neededFor: 'image',
    names: ['u-boot-qemu'],
    isPresent: () => existsSync('/usr/lib/u-boot/qemu_arm64/u-boot.bin'),
  },
  {
    what: 'libavformat and libdvbpsi, which the benchmarks compare the parser with',
    neededFor: 'bench',
    names: ['libavformat-dev', 'libdvbpsi-dev'],
    isPresent: () => hasLibraries('libavformat', 'libdvbpsi'),
  },
  {
    what: 'clang-format, for the linters',
    neededFor: 'lint',
    names: ['clang-format'],
    isPresent: () => onPath('clang-format'),
  },
]

export function hasApt() {
  return onPath('apt-get')
}

/** @param {PackageGroup[]} groups */
export function installAdvice(groups) {
  const names = groups.flatMap((group) => group.names).join(' ')
  return hasApt() ? `run \`sudo apt-get install ${names}\`` : `install your system's packages for ${names}`
}
