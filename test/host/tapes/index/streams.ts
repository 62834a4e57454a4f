// Tapes whose every timestamp a test chooses.

import { Packetiser, concat, pat, pesPacket, pmt, type PmtStream } from '../../../../runtime/bench/generator/index.ts'
import { TapeIndex, type KeyFrame } from '../../../../runtime/host/tapes/index/tape-index.ts'
import { scratchFile } from '../../../fixtures/scratch.ts'

export const WRAP = 2 ** 33
export const FRAME = 3600
export const VIDEO = { pid: 0x101, streamType: 0x1b }
export const AUDIO = { pid: 0x102, streamType: 0x03 }

export const coded = (...units: number[][]): Buffer => concat(...units.flatMap((unit) => [[0, 0, 1], unit]))
export const SPS = [0x67, 0x64, 0x00, 0x28]
export const IDR = [0x65, 0x88, 0x84]
export const P_SLICE = [0x41, 0x9a, 0x20]

export interface Take {
  frames: number
  streams?: PmtStream[]
  /** The decoding time of each frame, which is shown a frame later. */
  dts?: (frame: number) => number
  pcr?: (frame: number) => number
  /** By default H.264, with a key frame each second. */
  picture?: (frame: number) => Buffer | undefined
  scrambling?: number
}

export const from = (start: number) => (frame: number) => (start + frame * FRAME) % WRAP

export function take({ frames, streams = [VIDEO, AUDIO], dts = from(900_000), pcr = dts, ...options }: Take): Buffer {
  const { scrambling, picture = (frame) => (frame % 25 ? coded(P_SLICE) : coded(SPS, IDR)) } = options
  const packets = new Packetiser()
  const parts: Buffer[] = []
  for (let frame = 0; frame < frames; frame++) {
    if (frame % 5 === 0) {
      parts.push(packets.sections(0, [pat({ transportStreamId: 1, programs: [{ serviceId: 7, pmtPid: 0x100 }] })]))
      const tables = [pmt({ serviceId: 8, streams: [] }), pmt({ serviceId: 7, pcrPid: 0x1ff, streams })]
      parts.push(packets.sections(0x100, tables, { packed: true }))
    }
    const pts = (dts(frame) + FRAME) % WRAP
    const headers = streams.some(({ pid }) => pid === VIDEO.pid) && picture(frame)
    if (headers) {
      const payload = concat(headers, Buffer.alloc(300, 0x55))
      parts.push(packets.pes(VIDEO.pid, pesPacket({ payload, pts, dts: dts(frame) }), { scrambling }))
    }
    if (streams.includes(AUDIO))
      parts.push(packets.pes(AUDIO.pid, pesPacket({ streamId: 0xc0, payload: [0xff], pts }), { scrambling }))
    parts.push(packets.pcr(0x1ff, pcr(frame) * 300))
  }
  return Buffer.concat(parts)
}

let files = 0
export const saved = (bytes: Buffer): string => scratchFile(`${files++}.ts`, bytes)

export async function keyFramesOf(index: TapeIndex): Promise<KeyFrame[]> {
  const frames: KeyFrame[] = []
  for (let frame = await index.find(0); frame; frame = await index.next(frame)) frames.push(frame)
  return frames
}

export async function survey(path: string) {
  const index = await TapeIndex.open(path)
  const frames = await keyFramesOf(index)
  await index.close()
  return { frames, times: frames.map(({ timeMs }) => timeMs), toMs: index.extent.toMs }
}
