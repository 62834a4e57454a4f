// HTTP Live Streaming (RFC 8216).

import { Parser, type Part, type Playlist } from 'm3u8-parser'
import { decodeText } from '../../files.ts'
import { parseUrl } from '../../network/urls.ts'
import { StreamError } from '../faults.ts'
import type { Fetcher } from '../fetcher.ts'
import { MAX_MANIFEST_BYTES, type Lister, type Manifest, type Resource, type SegmentList } from './manifest.ts'

/** Longer than any signed URL. The parser's patterns are slow on very long lines. */
const MAX_LINE_LENGTH = 8192
const MAX_LINES = 400_000

function parse(bytes: Buffer): Playlist {
  const lines = decodeText(bytes)
    .trim()
    .split(/\r\n?|\n/)
  if (!/^#EXTM3U/i.test(lines[0] ?? '')) throw new StreamError('format', 'The playlist does not start with #EXTM3U')
  if (lines.length > MAX_LINES) throw new StreamError('format', `The playlist has over ${MAX_LINES} lines`)
  const parser = new Parser()
  for (const [index, line] of lines.entries()) {
    if (line.length > MAX_LINE_LENGTH)
      throw new StreamError('format', `Line ${index + 1} of the playlist is over ${MAX_LINE_LENGTH} characters long`)
    try {
      parser.push(`${line.trim().replace(/^#ext[\w-]*/i, (tag) => tag.toUpperCase())}\n`)
    } catch {
      throw new StreamError('format', `Line ${index + 1} of the playlist is not well formed`)
    }
  }
  parser.end()
  return parser.manifest
}

function resolved(uri: string, base: string): string {
  const url = parseUrl(uri, base)
  if (!url) throw new StreamError('format', 'The playlist has an address that is not a URL')
  return url.href
}

function resourceOf({ uri, byterange, key }: Part, sequence: number, base: string): Resource {
  const resource = { url: resolved(uri, base), range: byterange && { offset: 0, ...byterange } }
  if (!key) return resource
  if (key.method !== 'AES-128') throw new StreamError('format', `Encryption by ${key.method} is not supported`)
  // §5.2: without an IV, the media sequence number is one.
  const iv = Buffer.alloc(16)
  if (key.iv) key.iv.slice(0, 4).forEach((word, index) => iv.writeUint32BE(word, 4 * index))
  else iv.writeBigUint64BE(BigInt(sequence), 8)
  return { ...resource, key: { url: resolved(key.uri, base), iv } }
}

function listOf(playlist: Playlist, base: string): SegmentList {
  const { mediaSequence = 0, targetDuration, endList, playlistType, contentProtection } = playlist
  if (!Number.isSafeInteger(mediaSequence) || mediaSequence < 0)
    throw new StreamError('format', "The playlist's media sequence number is negative or too large")
  if (contentProtection && !playlist.segments[0]?.key) throw new StreamError('format', 'The stream needs DRM')
  let endMs = 0
  const segments = playlist.segments.map((segment, index) => {
    const order = mediaSequence + index
    const durationMs = Math.max(0, segment.duration || 0) * 1000
    const init = segment.map && resourceOf(segment.map, order, base)
    const startMs = (endMs += durationMs) - durationMs
    return { ...resourceOf(segment, order, base), order, startMs, durationMs, init, isBreak: !!segment.discontinuity }
  })
  if (endList || playlistType === 'VOD') return { segments }
  if (targetDuration === undefined)
    throw new StreamError('format', 'The playlist is a list of channels or files, and not a stream')
  // §6.3.4: half the target duration, when it has not changed.
  return { segments, reloadMs: targetDuration * 500 }
}

export function readHls(fetcher: Fetcher, base: string, bytes: Buffer): Manifest {
  const listAt = (uri: string): Lister => {
    return async (signal) => {
      const fetched = await fetcher.read(resolved(uri, base), signal, MAX_MANIFEST_BYTES, 'playlist')
      return listOf(parse(fetched.bytes), fetched.url)
    }
  }
  const playlist = parse(bytes)
  if (!playlist.playlists?.length) {
    const inHand = [listOf(playlist, base)]
    const list: Lister = async (signal) => inHand.pop() ?? listAt(base)(signal)
    return { variants: [{ id: 'video-0', list }], sounds: [] }
  }
  const variants = playlist.playlists.map(({ uri, attributes = {} }, index) => ({
    id: `video-${index}`,
    ...attributes.RESOLUTION,
    bitsPerSecond: attributes.BANDWIDTH,
    codecs: attributes.CODECS,
    group: attributes.AUDIO,
    list: listAt(uri),
  }))
  const sounds = Object.entries(playlist.mediaGroups?.AUDIO ?? {}).flatMap(([group, members]) =>
    Object.entries(members).map(([label, { uri, language, default: isDefault }], index) => ({
      id: `audio-${index}`,
      group,
      label,
      language,
      isDefault,
      list: uri ? listAt(uri) : undefined,
    })),
  )
  return { variants, sounds }
}
