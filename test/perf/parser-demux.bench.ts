// Sound and picture: PES assembly beside libavformat and mux.js, its steadiness, and the whole of `yagi inspect`.

import muxjs from 'mux.js'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { Parser } from '../../runtime/host/parser/parser.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { median, percentile, type Figure } from './measure.ts'
import { best, blocksOf, compare, inFolder, runPeer, type Work } from './parser/contest.ts'
import { PLAYED_PIDS, recordings } from './parser/streams.ts'

function assembler(work: Work = { items: 0, bytes: 0 }): Parser {
  const parser = new Parser((events) => {
    for (const event of events) {
      if (event.type !== 'pidStatistics') continue
      work.items += event.pesPackets ?? 0
      work.bytes += event.assembledBytes ?? 0
    }
  })
  for (const pid of PLAYED_PIDS) parser.assemblePes(pid)
  return parser
}

function demux(blocks: Buffer[]): Work {
  const work = { items: 0, bytes: 0 }
  const parser = assembler(work)
  for (const block of blocks) parser.push(block)
  parser.end()
  parser.report()
  parser.close()
  return work
}

function demuxByMuxJs(blocks: Buffer[]): Work {
  const work = { items: 0, bytes: 0 }
  const { TransportPacketStream, TransportParseStream, ElementaryStream } = muxjs.mp2t
  const input = new TransportPacketStream()
  const output = input.pipe(new TransportParseStream()).pipe(new ElementaryStream())
  output.on('data', ({ data }: { data?: Uint8Array }) => {
    work.items += data ? 1 : 0
    work.bytes += data?.length ?? 0
  })
  // Plain arrays, since it slices a Buffer more slowly.
  for (const block of blocks) input.push(new Uint8Array(block.buffer, block.byteOffset, block.length))
  input.flush()
  return work
}

function copy(blocks: Buffer[]): Work {
  const to = Buffer.alloc(blocks[0].length)
  for (const block of blocks) to.set(block)
  return { items: 0, bytes: 0 }
}

/** Each block's least time over a few passes, so that what is left is the parser's and not the scheduler's. */
function steadiness(blocks: Buffer[]): Figure[] {
  const leastMs = blocks.map(() => Infinity)
  const parser = assembler()
  const bytesBefore = parser.bytes.buffer.byteLength
  for (let pass = 0; pass < 5; pass++) {
    blocks.forEach((block, index) => {
      const startMs = performance.now()
      parser.push(block)
      leastMs[index] = Math.min(leastMs[index], performance.now() - startMs)
    })
  }
  const growth = Math.abs(parser.bytes.buffer.byteLength - bytesBefore)
  parser.close()
  const value = percentile(leastMs, 0.999) / median(leastMs)
  const detail = `the median is ${(median(leastMs) * 1000).toFixed(1)} µs`
  return [
    { what: 'the 99.9th-percentile block', value, unit: 'medians', atMost: 3, detail },
    { what: 'growth of Wasm memory', value: growth, unit: 'bytes', atMost: 0 },
  ]
}

function wallMs(command: string, ...args: string[]): number {
  const startMs = performance.now()
  execFileSync(command, args, { stdio: 'ignore' })
  return performance.now() - startMs
}

function wholeProcess(path: string): Figure {
  const turns = Array.from({ length: 3 }, () => [
    wallMs(process.execPath, projectPath('bin/yagi.js'), 'inspect', path),
    wallMs('ffmpeg', '-i', path, ...'-map 0 -c copy -f null -'.split(' ')),
  ])
  const [oursMs, peerMs] = [0, 1].map((side) => Math.round(Math.min(...turns.map((turn) => turn[side]))))
  const detail = `${oursMs} and ${peerMs} ms`
  return { what: 'yagi inspect on 400 MB, beside ffmpeg', value: peerMs / oursMs, unit: 'times', atLeast: 1, detail }
}

export default function (): Figure[] {
  return inFolder((folder) => {
    const [short, long] = recordings(folder, [100, 400])
    const stream = readFileSync(short)
    const blocks = blocksOf(stream)
    const ours = best(() => demux(blocks))
    return [
      compare('demux, beside libavformat', stream, ours, runPeer('libavformat', short), 3),
      { what: 'demux, beside a memory copy', value: (100 * best(() => copy(blocks)).ms) / ours.ms, unit: '%' },
      ...steadiness(blocks),
      { what: 'opening and closing a parser', value: best(() => demux([]), 50).ms, unit: 'ms' },
      compare(
        'demux, beside mux.js',
        stream,
        ours,
        best(() => demuxByMuxJs(blocks), 3),
        15,
      ),
      wholeProcess(long),
    ]
  })
}
