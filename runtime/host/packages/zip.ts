// Reads a zip's directory (PKWARE APPNOTE 6.3 §4.3). Written here because the libraries hide what must be
// refused: a name that comes twice, a link, and content that outgrows its stated size.

import { crc32, inflateRawSync } from 'node:zlib'
import { errorCode } from '../files.ts'
import { pathFault } from './entry-path.ts'

export const MAX_ARCHIVE_BYTES = 16 << 20
const MAX_UNPACKED_BYTES = 32 << 20
const MAX_ENTRIES = 4096

const END = { signature: Buffer.from('PK\x05\x06'), bytes: 22 }
const CENTRAL = { signature: 0x02014b50, bytes: 46 }
const LOCAL = { signature: 0x04034b50, bytes: 30 }
const METHOD = { stored: 0, deflated: 8 }
const ENCRYPTED_FLAG = 1
/** The upper half of the external attributes is a Unix mode, or zero. */
const FILE_TYPE = { mask: 0xf000, plain: [0, 0x8000, 0x4000], link: 0xa000 }

/** Each file's content by its path, unpacked when asked for. */
export type ZipFiles = Map<string, () => Buffer>

const damaged = (how: string): Error => new Error(`the archive is damaged: ${how}`)

function slice(zip: Buffer, start: number, length: number): Buffer {
  if (start + length > zip.length) throw damaged('it is cut short')
  return zip.subarray(start, start + length)
}

function inflate(packed: Buffer, size: number, label: string): Buffer {
  try {
    return inflateRawSync(packed, { maxOutputLength: size + 1 })
  } catch (error) {
    if (errorCode(error) !== 'ERR_BUFFER_TOO_LARGE') throw damaged(`${label} cannot be unpacked`)
    throw new Error(`${label} is too large: it unpacks to more than the size that it states`)
  }
}

function unpack(zip: Buffer, header: Buffer, name: Buffer, label: string): Buffer {
  const start = header.readUInt32LE(42)
  const local = slice(zip, start, LOCAL.bytes)
  const localName = slice(zip, start + LOCAL.bytes, local.readUInt16LE(26))
  if (local.readUInt32LE(0) !== LOCAL.signature || !localName.equals(name))
    throw damaged(`${label} is not where its directory says`)
  const packed = slice(zip, start + LOCAL.bytes + name.length + local.readUInt16LE(28), header.readUInt32LE(20))
  const size = header.readUInt32LE(24)
  const content = header.readUInt16LE(10) === METHOD.stored ? packed : inflate(packed, size, label)
  if (content.length !== size || crc32(content) !== header.readUInt32LE(16))
    throw damaged(`${label} fails its checksum`)
  return content
}

function entryFault(header: Buffer): string | undefined {
  const type = header.readUInt16LE(40) & FILE_TYPE.mask
  if (!FILE_TYPE.plain.includes(type)) return type === FILE_TYPE.link ? 'is a symbolic link' : 'is not a plain file'
  if (header.readUInt16LE(8) & ENCRYPTED_FLAG) return 'is encrypted'
  if (!Object.values(METHOD).includes(header.readUInt16LE(10))) return 'is neither stored nor deflated'
  return undefined
}

export function readZip(zip: Buffer): ZipFiles {
  if (zip.length > MAX_ARCHIVE_BYTES)
    throw new Error(`the archive is too large: the limit is ${MAX_ARCHIVE_BYTES >> 20} MB`)
  const end = zip.length < END.bytes ? -1 : zip.lastIndexOf(END.signature, zip.length - END.bytes)
  if (end < 0) throw new Error('it is not a zip archive, or is cut short; make one with `yagi app pack`')
  const count = zip.readUInt16LE(end + 10)
  if (count > MAX_ENTRIES) throw new Error(`the archive has too many files: the limit is ${MAX_ENTRIES}`)

  const files: ZipFiles = new Map()
  const seen = new Set<string>()
  for (let index = 0, at = zip.readUInt32LE(end + 16), total = 0; index < count; index++) {
    const header = slice(zip, at, CENTRAL.bytes)
    if (header.readUInt32LE(0) !== CENTRAL.signature) throw damaged('its directory is unreadable')
    const name = slice(zip, at + CENTRAL.bytes, header.readUInt16LE(28))
    at += CENTRAL.bytes + name.length + header.readUInt16LE(30) + header.readUInt16LE(32)

    const path = name.toString().normalize()
    const label = `the path ${JSON.stringify(path.slice(0, 200))}`
    const fault = pathFault(path.replace(/(?<=.)\/$/, '')) ?? entryFault(header)
    if (fault) throw new Error(`${label} ${fault}`)
    if (seen.has(path.toLowerCase())) throw new Error(`${label} is a duplicate`)
    seen.add(path.toLowerCase())
    // Entries may overlap, so what is read counts as well as what comes of it.
    total += Math.max(header.readUInt32LE(20), header.readUInt32LE(24))
    if (total > MAX_UNPACKED_BYTES)
      throw new Error(`the archive is too large: it unpacks to over ${MAX_UNPACKED_BYTES >> 20} MB`)
    if (!path.endsWith('/')) files.set(path, () => unpack(zip, header, name, label))
  }
  return files
}
