// A transport stream over HTTP: one that never ends, or a file.

import { SOURCE, Scanner, type Tables } from '../tapes/index/scanner.ts'
import { PACKET_BYTES } from '../tapes/index/stream-file.ts'
import { TICKS_PER_MS, wrap } from '../tapes/index/ticks.ts'
import { StreamError } from './faults.ts'
import { gather, type Download, type Fetcher } from './fetcher.ts'
import { peek, wholePackets } from './packets.ts'
import type { Presentation } from './presentation.ts'

const PROBE_BYTES = 1024 * PACKET_BYTES
const MAX_PROBES = 12
/** A seek lands up to twice this early, so that a key frame comes before its target. */
const RUN_UP_MS = 4000
/** A file that would be slower than this has timestamps that jump, and so no duration to go by. */
const MIN_BYTES_PER_MS = 1
/** A connection that lasted this long was sound, and its end is no relapse. */
const HEALTHY_MS = 5000

/** What a live server sends, over one connection after another. */
export async function* endless(
  fetcher: Fetcher,
  url: string,
  signal: AbortSignal,
  first: Download | undefined,
  frame: (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer> = (chunks) => chunks,
): AsyncGenerator<Buffer, void> {
  for (let tries = 0, download = first; ; tries++, download = undefined) {
    download ??= await fetcher.open(url, signal)
    const sinceMs = performance.now()
    let fault: unknown = new StreamError('network', `${new URL(url).host} keeps closing the stream`, true)
    try {
      yield* frame(download.chunks)
    } catch (error) {
      fault = error
    }
    if (performance.now() - sinceMs > HEALTHY_MS) tries = 0
    await fetcher.backOff(fault, tries, signal)
  }
}

/** Hands the download that told the format to the first passage, which ends it with `drop`. */
export function firstUse(download: Download, drop: () => void): (signal: AbortSignal) => Download | undefined {
  let unused: Download | undefined = download
  return (signal) => {
    const taken = unused
    unused = undefined
    if (taken) signal.addEventListener('abort', drop)
    return taken
  }
}

function timestampsOf(bytes: Buffer, known?: Tables): { stamps: number[]; tables?: Tables } {
  const units = new Scanner(known).scan(bytes, 0).units
  const lead = units.filter(({ source, hasVideo }) => source === (hasVideo ? SOURCE.video : SOURCE.audio))
  return { stamps: lead.map(({ pts }) => pts), tables: units[0] }
}

export async function openTransport(
  fetcher: Fetcher,
  url: string,
  download: Download,
  drop: () => void,
  opening: AbortSignal,
): Promise<Presentation> {
  const { size, hasRanges } = download
  if (size === undefined) {
    const take = firstUse(download, drop)
    return {
      durationMs: null,
      isLive: true,
      tracks: [],
      read: (_, signal) =>
        Promise.resolve({ startMs: 0, chunks: endless(fetcher, url, signal, take(signal), wholePackets) }),
    }
  }

  const probe = async (offset: number, signal: AbortSignal): Promise<Buffer> =>
    gather((await fetcher.open(url, signal, { offset, length: PROBE_BYTES })).chunks, PROBE_BYTES, 'range')
  const [{ head, chunks }, tail] = await Promise.all([
    peek(download.chunks, hasRanges ? PROBE_BYTES : 0),
    hasRanges ? probe(Math.max(0, size - PROBE_BYTES), opening) : undefined,
  ])
  const take = firstUse({ ...download, chunks }, drop)
  const { stamps, tables } = timestampsOf(head.subarray(0, PROBE_BYTES))
  const [originPts] = stamps
  const timeOf = (pts?: number): number | undefined =>
    pts === undefined || originPts === undefined ? undefined : wrap(pts - originPts) / TICKS_PER_MS
  const lastMs = tail && timeOf(timestampsOf(tail, tables).stamps.at(-1))
  const durationMs = lastMs && lastMs * MIN_BYTES_PER_MS < size ? Math.round(lastMs) : null

  const offsetBefore = async (targetMs: number, signal: AbortSignal): Promise<number> => {
    let low = { offset: 0, ms: 0 }
    let high = { offset: size, ms: durationMs ?? 0 }
    const wantedMs = Math.min(targetMs, high.ms) - RUN_UP_MS
    for (let probes = 0; probes < MAX_PROBES && wantedMs - low.ms > RUN_UP_MS; probes++) {
      const share = (wantedMs - RUN_UP_MS / 2 - low.ms) / (high.ms - low.ms)
      const offset = Math.floor((low.offset + share * (high.offset - low.offset)) / PACKET_BYTES) * PACKET_BYTES
      const ms = timeOf(timestampsOf(await probe(offset, signal), tables).stamps[0])
      if (ms === undefined) break
      if (ms <= wantedMs) low = { offset, ms }
      else high = { offset, ms }
    }
    return low.offset
  }

  return {
    durationMs,
    isLive: false,
    tracks: [],
    async read(fromMs, signal) {
      const first = take(signal)
      const offset = await offsetBefore(fromMs, signal)
      if (first && !offset) return { startMs: 0, chunks: first.chunks }
      drop()
      const { chunks } = await fetcher.open(url, signal, { offset })
      return { startMs: 0, originPts: offset ? originPts : undefined, chunks }
    },
  }
}
