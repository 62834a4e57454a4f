// The `yagi image` command. Its work is loaded only when it is run.

import { InvalidArgumentError, type Command } from 'commander'
import type { ImageOptions } from './image.ts'

const [MIN_DATA_MIB, USUAL_DATA_MIB, MAX_DATA_MIB] = [512, 1388, 2_000_000]

function parseDataSize(text: string): number {
  const mib = /^\s*\d+\s*$/.test(text) ? Number(text) : 0
  if (mib >= MIN_DATA_MIB && mib <= MAX_DATA_MIB) return mib
  throw new InvalidArgumentError(`Give a number from ${MIN_DATA_MIB} to ${MAX_DATA_MIB}.`)
}

function parseVersion(text: string): string {
  if (/^[\w.+~-]{1,64}$/.test(text.trim())) return text.trim()
  throw new InvalidArgumentError('Give 1 to 64 letters, digits and . + ~ _ -')
}

export function addImageCommand(yagi: Command, version: string): void {
  yagi
    .command('image')
    .description('make a disk image to flash, and a signed update')
    .requiredOption('--board <name>', 'qemu-arm64, or rpi4 (never run on hardware)')
    .option('--out <dir>', 'where to write them (default: yagi-BOARD)')
    .option('--oem <dir>', "the maker's name, logo, apps, keys and profile")
    .option('--image-version <version>', 'what the TV calls this system', parseVersion, version)
    .option('--data-size <MiB>', 'the size of the data partition', parseDataSize, USUAL_DATA_MIB)
    .option('--refresh', "take Debian's newest packages, and not the cached ones")
    .action(async (options: ImageOptions) => (await import('./image.ts')).image(options))
}
