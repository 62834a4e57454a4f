// MPEG-DASH (ISO/IEC 23009-1).

import { inheritAttributes, stringToMpdXml, toPlaylists, type Part, type Representation } from 'mpd-parser'
import { decodeText } from '../../files.ts'
import { StreamError } from '../faults.ts'
import type { Fetcher } from '../fetcher.ts'
import { MAX_MANIFEST_BYTES, type Manifest, type Rendition, type Resource, type Segment } from './manifest.ts'
import { checkMarkup } from './markup.ts'

/** More than two days, in segments of two seconds. */
const MAX_SEGMENTS = 100_000
/** Of all the addresses in one list. */
const MAX_ADDRESS_BYTES = 64 << 20
/** A live stream is joined near its edge, so no more of its past is listed than this. */
const LIVE_WINDOW_SECONDS = 120
const MAX_RELOAD_MS = 2000

function kindOf({ attributes: { contentType, mimeType } }: Representation): string | undefined {
  return mimeType === 'text/vtt' ? 'vtt' : (mimeType ?? contentType)?.split('/')[0]
}

/** The representations of each period. */
function parse(bytes: Buffer, url: string): Representation[][] {
  const periods = new Map<number | undefined, Representation[]>()
  const text = decodeText(bytes).trim()
  checkMarkup(text)
  try {
    const mpd = stringToMpdXml(text)
    for (const found of inheritAttributes(mpd, { manifestUri: url, NOW: Date.now() }).representationInfo) {
      const period = periods.get(found.attributes.periodStart) ?? []
      periods.set(found.attributes.periodStart, period)
      period.push(found)
    }
  } catch {
    throw new StreamError('format', 'The DASH manifest is not well formed, or has no period')
  }
  return [...periods.values()]
}

const isLive = ({ attributes }: Representation): boolean => attributes.type === 'dynamic'

/** A few bytes can stand for any number of segments, so they are counted before they are listed. */
function countOf(representation: Representation): number {
  const { attributes, segmentInfo } = representation
  const { duration, timescale = 1, endNumber } = segmentInfo.template ?? segmentInfo.list ?? {}
  const { periodDuration, sourceDuration, availabilityStartTime = 0, periodStart = 0 } = attributes
  const elapsed = Date.now() / 1000 - availabilityStartTime - periodStart
  const seconds = isLive(representation) ? elapsed : Math.max(periodDuration ?? 0, sourceDuration ?? 0)
  let count = 0
  let time = 0
  for (const [index, { t = time, d = 0, r = 0 }] of (segmentInfo.segmentTimeline ?? []).entries()) {
    const end = segmentInfo.segmentTimeline?.[index + 1]?.t ?? seconds * timescale
    const repeats = r < 0 ? Math.max(0, (end - t) / d) : r + 1
    count += repeats
    time = t + repeats * d
  }
  if (duration === undefined) return count
  const perSecond = timescale / duration
  const passed = isLive(representation) ? Math.max(0, seconds - LIVE_WINDOW_SECONDS) * perSecond : 0
  return count + Math.max(0, (endNumber === undefined ? seconds * perSecond : Number(endNumber)) - passed)
}

/** At most. A template may pad a number to any width, and each segment has its own copy of the base. */
function addressLength({ attributes: { baseUrl, id = '' }, segmentInfo: { template } }: Representation): number {
  const text = `${template?.media ?? ''} ${template?.initialization?.sourceURL ?? ''}`
  let length = baseUrl.length + text.length
  for (const [, width] of text.matchAll(/%0(\d+)d|\$RepresentationID/g)) length += width ? Number(width) : id.length
  return length
}

function resourceOf({ resolvedUri: url, byterange }: Part): Resource {
  return { url, range: byterange && { offset: Number(byterange.offset), length: Number(byterange.length) } }
}

function expand(representation: Representation): ReturnType<typeof toPlaylists> {
  try {
    return toPlaylists([representation])
  } catch {
    throw new StreamError('format', 'The DASH manifest does not say where or when its segments are')
  }
}

function segmentsOf({ attributes, segmentInfo }: Representation): Segment[] {
  const { presentationTimeOffset = 0, timescale = 1 } = segmentInfo.template ?? segmentInfo.list ?? {}
  const windowed = { ...attributes, timeShiftBufferDepth: LIVE_WINDOW_SECONDS }
  const periodMs = (attributes.periodStart ?? 0) * 1000
  return (expand({ attributes: windowed, segmentInfo })[0]?.segments ?? []).map((segment) => {
    const { map, duration, presentationTime } = segment
    const startMs = Math.round(presentationTime * 1000)
    return {
      ...resourceOf(segment),
      order: startMs,
      startMs,
      durationMs: duration * 1000,
      init: map && (map.uri || map.byterange) ? resourceOf(map) : undefined,
      isBreak: false,
      offsetMs: periodMs - (presentationTimeOffset / timescale) * 1000,
    }
  })
}

/** Another period need not have the same representations. */
function nearest(period: Representation[], wanted: Representation): Representation[] {
  const { id, lang, bandwidth = 0 } = wanted.attributes
  const distance = ({ attributes }: Representation): number =>
    (attributes.lang === lang ? 0 : 2 ** 40) +
    Math.abs((attributes.bandwidth ?? 0) - bandwidth) +
    Number(attributes.id !== id)
  const alike = period.filter((other) => kindOf(other) === kindOf(wanted))
  return alike.sort((a, b) => distance(a) - distance(b)).slice(0, 1)
}

function listOf(periods: Representation[][], wanted: Representation): Segment[] {
  const chosen = periods.flatMap((period) => nearest(period, wanted))
  if (!(chosen.reduce((sum, one) => sum + countOf(one), 0) <= MAX_SEGMENTS))
    throw new StreamError('format', `The DASH manifest lists over ${MAX_SEGMENTS} segments`)
  if (!(chosen.reduce((sum, one) => sum + (countOf(one) + 1) * addressLength(one), 0) <= MAX_ADDRESS_BYTES))
    throw new StreamError('format', `The DASH manifest's addresses come to over ${MAX_ADDRESS_BYTES >> 20} MB`)
  return chosen.flatMap((representation, index) => {
    const endMs = (chosen[index + 1]?.attributes.periodStart ?? Infinity) * 1000
    const periodMs = (representation.attributes.periodStart ?? 0) * 1000
    return segmentsOf(representation)
      .filter(({ startMs }) => startMs < endMs)
      .map((segment, at) => ({ ...segment, isBreak: !at && segment.startMs < periodMs + segment.durationMs }))
  })
}

export function readDash(fetcher: Fetcher, url: string, bytes: Buffer): Manifest {
  let periods = parse(bytes, url)
  let readAtMs = performance.now()
  const [any] = periods[0] ?? []
  const period = (any && isLive(any) ? periods.at(-1) : periods[0]) ?? []

  const renditionOf = (representation: Representation, index: number): Rendition => {
    const { attributes, segmentInfo } = representation
    const { lang: language, label, width, height, bandwidth: bitsPerSecond, codecs, role, baseUrl } = attributes
    const id = `${kindOf(representation)}-${index}`
    const described = { id, language, label, width, height, bitsPerSecond, codecs, isDefault: role?.value === 'main' }
    if (!segmentInfo.template && !segmentInfo.list) return { ...described, file: baseUrl }
    const reloadMs = Math.min((attributes.minimumUpdatePeriod ?? Infinity) * 500, MAX_RELOAD_MS)
    return {
      ...described,
      async list(signal) {
        if (isLive(representation) && performance.now() - readAtMs > reloadMs / 2) {
          const fetched = await fetcher.read(url, signal, MAX_MANIFEST_BYTES, 'manifest')
          periods = parse(fetched.bytes, fetched.url)
          readAtMs = performance.now()
        }
        return { segments: listOf(periods, representation), reloadMs: periods[0]?.some(isLive) ? reloadMs : undefined }
      },
    }
  }

  const [pictures = [], sounds = [], texts = []] = ['video', 'audio', 'vtt'].map((kind) =>
    period.filter((representation) => kindOf(representation) === kind).map(renditionOf),
  )
  const subtitles = texts.flatMap(({ file, language, label }) => (file ? [{ url: file, language, label }] : []))
  const seconds = any?.attributes.sourceDuration
  return { variants: pictures, sounds, subtitles, durationMs: seconds ? seconds * 1000 : undefined }
}
