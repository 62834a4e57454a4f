// A Cast receiver's TXT record, written and read. The keys and bits are those of Open Screen's receiver_info.h.

import type { FoundReceiver } from '../../../protocol/cast-discovery.ts'

export const CAST_SERVICE = '_googlecast._tcp.local'
export const MODEL = 'Yagi'

const VIDEO_OUT = 1 << 0
const AUDIO_OUT = 1 << 2
/** RFC 6763 §6.1. */
const MAX_ENTRY_BYTES = 255

export type Listing = Omit<FoundReceiver, 'host'>

/** Cut between characters, as senders reject broken UTF-8. */
function entry(key: string, value: string | number): Buffer {
  const bytes = Buffer.alloc(MAX_ENTRY_BYTES)
  return bytes.subarray(0, bytes.write(`${key}=${value}`))
}

export function writeTxt({ id, name, model, hasVideo, hasAudio, isBusy, statusText }: Listing): Buffer[] {
  const ca = (hasVideo ? VIDEO_OUT : 0) | (hasAudio ? AUDIO_OUT : 0)
  const keys = { id, ve: '02', md: model, fn: name, ca, st: Number(isBusy), rs: statusText }
  return Object.entries(keys).map(([key, value]) => entry(key, value))
}

/** Keys have no case, and the first of a name counts (RFC 6763 §6.4). */
export function readTxt(entries: (string | Buffer)[], port: number): Listing | undefined {
  const texts = entries.map((bytes) => bytes.toString().replace(/\p{Cc}/gu, ' '))
  const read = (key: string): string | undefined =>
    texts
      .find((text) => text.slice(0, key.length + 1).toLowerCase() === `${key}=`)
      ?.slice(key.length + 1)
      .trim()
  const id = read('id')
  if (!id || !port) return undefined
  const model = read('md') ?? ''
  const ca = Number(read('ca') ?? VIDEO_OUT | AUDIO_OUT)
  return {
    id: plainId(id),
    name: read('fn') || model || id,
    model,
    port,
    hasVideo: (ca & VIDEO_OUT) !== 0,
    hasAudio: (ca & AUDIO_OUT) !== 0,
    isBusy: read('st') === '1',
    statusText: read('rs') ?? '',
  }
}

export function plainId(id: string): string {
  return id.replaceAll('-', '').toLowerCase()
}

export function uuidOf(id: string): string {
  return id.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
}
