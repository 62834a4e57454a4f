// The `storage` part of a board profile.

import * as v from 'valibot'
import { INTERNAL_DISK } from '../../protocol/library.ts'
import { record, text, whole } from './fields.ts'

const MB = 1024 * 1024
const MAX_BYTES = 2 ** 50
const MAX_DISKS = 16

const removable = v.pipe(
  v.array(record({ name: text, folder: text }), 'must be a list'),
  v.maxLength(MAX_DISKS, `holds at most ${MAX_DISKS} disks`),
  v.check(
    (disks) => new Set([INTERNAL_DISK, ...disks.map(({ name }) => name)]).size > disks.length,
    `must give each disk a name of its own, other than ${INTERNAL_DISK}`,
  ),
)

export const storageSchema = record({
  folder: text,
  removable: v.optional(removable, []),
  reserveBytes: v.optional(whole(0, MAX_BYTES), 256 * MB),
  bufferBytes: v.optional(whole(MB, MAX_BYTES), 2048 * MB),
})

export type BoardStorage = v.InferOutput<typeof storageSchema>
