// The names of recordings' files. Titles come from the air and from apps, so only known-good characters pass.

import type { Recording } from '../../protocol/recordings.ts'

/** With the date, the id and an extension, a name stays within the 255 bytes that file systems allow. */
const MAX_TITLE_BYTES = 160
const MAX_DATE_MS = 253_402_300_799_000

/** Without a dot or a slash, and good on FAT and NTFS too: such as `The News 2026-03-01 1800 (12)`, in UTC. */
export function nameFor({ title, startMs, id }: Pick<Recording, 'title' | 'startMs' | 'id'>): string {
  const plain = title
    .slice(0, 4 * MAX_TITLE_BYTES)
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{N},&'-]+/gu, ' ')
    // A name that starts with a dash would be an option to a command.
    .replace(/^[^\p{L}\p{N}]+/u, '')
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(MAX_TITLE_BYTES))
  const time = new Date(Math.min(Math.max(startMs, 0), MAX_DATE_MS)).toISOString()
  const words = plain.slice(0, read).trim() || 'Recording'
  return `${words} ${time.slice(0, 10)} ${time.slice(11, 13)}${time.slice(14, 16)} (${id})`
}
