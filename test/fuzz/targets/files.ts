// App packages, tapes, pictures, board profiles and traces.

import { generateKeyPairSync } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { crc32, deflateSync, gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { loadBoard } from '../../../runtime/host/board/profile.ts'
import { openPackage } from '../../../runtime/host/packages/package.ts'
import { SIGNATURE_FILE, signContent } from '../../../runtime/host/packages/signature.ts'
import { sizeOfImage } from '../../../runtime/host/painter/image-header.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import * as lines from '../../../runtime/host/trace/format.ts'
import { readTrace } from '../../../runtime/host/trace/reader.ts'
import { damageBytes, damageText, damageValue } from '../mutate.ts'
import { joinRecords, recordsOf, refusing, type Target } from '../target.ts'

export function appPackage(): Target {
  const manifest = {
    ...{ id: 'org.example.quiz', name: 'Quiz', version: '1.0.0-a', main: './main.js', permissions: [] },
    hosts: ['*.example.org', 'example.org:8080', '[::1]:80', '127.0.0.1'],
    castAppId: '4F8B3483',
    dial: { name: 'Quiz', origins: ['https://*.example.org'] },
  }
  const sound = { 'manifest.json': Buffer.from(JSON.stringify(manifest)), 'main.js': Buffer.from('export {}') }
  const signature = signContent(new Map(Object.entries(sound)), generateKeyPairSync('ed25519').privateKey)
  return {
    make(random) {
      const changed = random.pick<() => Record<string, Buffer>>([
        () => ({ 'manifest.json': Buffer.from(JSON.stringify(damageValue(random, manifest))) }),
        () => ({ 'manifest.json': damageText(random, [JSON.stringify(manifest)]) }),
        () => ({ [SIGNATURE_FILE]: damageText(random, [signature.toString()]) }),
        () => ({ [`a${damageText(random, ['b/c.png']).toString().slice(0, 9000)}`]: Buffer.of(1) }),
        () => ({}),
      ])()
      const zip = zipSync({ ...sound, ...changed }, { level: random.pick([0, 1]), mtime: new Date(2000, 0, 1) })
      return Object.keys(changed).length ? Buffer.from(zip) : damageBytes(random, zip, random.below(zip.length))
    },
    run: refusing(openPackage),
  }
}

/** An input is a tape and its index file. */
export async function tapeIndex(folder: string): Promise<Target> {
  const { HEADER, RECORD_BYTES } = await import('../../../runtime/host/tapes/index/records.ts')
  const { TapeIndex, indexPathOf } = await import('../../../runtime/host/tapes/index/tape-index.ts')
  const { IDR, SPS, coded, take } = await import('../../host/tapes/index/streams.ts')
  const { damagedPackets, readSamples } = await import('../air.ts')
  const samples = readSamples()
  const path = join(folder, 'tape.ts')
  const tape = take({ frames: 60, picture: () => coded(SPS, IDR) })
  writeFileSync(path, tape)
  await (await TapeIndex.open(path)).close()
  const soundIndex = readFileSync(indexPathOf(path))
  return {
    make(random) {
      if (random.oneIn(3)) return joinRecords([damagedPackets(random, samples), soundIndex])
      if (random.oneIn(3)) return joinRecords([damageBytes(random, tape, random.below(tape.length)), soundIndex])
      const index = damageBytes(random, soundIndex, random.below(soundIndex.length))
      for (let end = HEADER.length + RECORD_BYTES; end <= index.length; end += RECORD_BYTES)
        if (!random.oneIn(30)) index.writeUInt32LE(crc32(index.subarray(end - RECORD_BYTES, end - 4)), end - 4)
      return joinRecords([tape, index])
    },
    async run(input) {
      const [stream = '', records = ''] = recordsOf(input)
      writeFileSync(path, stream)
      writeFileSync(indexPathOf(path), records)
      const index = await TapeIndex.open(path)
      const frame = await index.find(index.extent.toMs / 2)
      if (frame) {
        await Promise.all([index.next(frame), index.previous(frame), index.findOffset(frame.offset)])
        await Promise.all([index.timeAt(frame.pts, frame.timeMs), index.programmeAt(frame.offset)])
      }
      await index.close()
      return Boolean(frame)
    },
  }
}

const PICTURES = [
  '\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10\0\0\0\x09\x08\x06\0\0\0',
  '\xff\xd8\xff\xe0\0\x04JF\xff\xff\xc4\0\x03\0\xff\xc2\0\x0b\x08\0\x09\0\x10\x01\x01\x11\0',
  'GIF89a\x10\0\x09\0\x80\0\0\0\0\0\xff\xff\xff\x21\xf9\x04\0\0\0\0\0\x2c\0\0\0\0\x10\0\x09\0\0',
  ...['VP8X', 'VP8 ', 'VP8L'].map((chunk) => `RIFF\x16\0\0\0WEBP${chunk}\x0a\0\0\0\x2f\0\0\0\x0f\0\x10\0\x09\0`),
].map((header) => Buffer.from(header, 'latin1'))

export const imageHeader = (): Target => ({
  make: (random) => damageBytes(random, random.pick(PICTURES), 2),
  run: (input) => Boolean(sizeOfImage(input)),
})

export function profile(folder: string): Target {
  const path = join(folder, 'board.json')
  const samples = ['desktop', 'rpi4'].map((name) => ({
    ...JSON.parse(readFileSync(projectPath(`board/profiles/${name}.json`), 'utf8')),
    keys: { KEY_RED: 'ColorF0Red', '0x193': null },
  }))
  return {
    make(random) {
      const sound = random.pick(samples)
      if (random.oneIn(2)) return damageText(random, [JSON.stringify(sound, null, 1)])
      const field = random.pick(Object.keys(sound))
      return Buffer.from(JSON.stringify({ ...sound, [field]: damageValue(random, sound[field]) }))
    },
    run: refusing((input) => {
      writeFileSync(path, input)
      return loadBoard(path)
    }),
  }
}

const TRACE = [
  lines.headerLine({ engine: 1, core: 2 }),
  lines.snapshotLine({ key: 'a', memoryBytes: 16 << 20, offsets: [4096] }, deflateSync(Buffer.alloc(4096))),
  lines.BOOT_LINE,
  lines.inputLine('{"monotonicMs":1,"wallMs":2,"message":{"type":"wake"}}'),
  lines.outputLine('{"type":"log","text":"a"}'),
  lines.failureLine('out of memory'),
  lines.GAP_LINE,
  lines.endLine('stopped', 3),
].join('\n')

export const trace = (folder: string): Target => ({
  make: (random) => (random.oneIn(4) ? damageBytes(random, gzipSync(TRACE), 2) : damageText(random, [TRACE])),
  run: refusing(async (input) => {
    writeFileSync(join(folder, 'trace'), input)
    let count = 0
    for await (const entries of readTrace(join(folder, 'trace'))) count += entries.length
    return count
  }),
})
