// Reading the files that users name.

import { closeSync, fsyncSync, openSync, readSync } from 'node:fs'

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file; check the path',
  ENOTDIR: 'part of the path is not a folder; check the path',
  EISDIR: 'it is a folder; name a file',
  EEXIST: 'a file is in the way; name a folder',
  EACCES: 'permission is denied; check its owner and mode',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** `action` is such as "read news.ts". */
export function fileError(action: string, cause: unknown): Error {
  return new Error(`Cannot ${action}: ${CAUSES[errorCode(cause) ?? ''] ?? messageOf(cause)}`, { cause })
}

/** The first `maxBytes` of a file, or all of a shorter one. */
export function readStart(path: string, maxBytes: number): Buffer {
  const bytes = Buffer.allocUnsafe(maxBytes)
  let size = 0
  let fd: number | undefined
  try {
    fd = openSync(path, 'r')
    for (let count = 1; count && size < maxBytes; size += count)
      count = readSync(fd, bytes, size, maxBytes - size, null)
    return bytes.subarray(0, size)
  } catch (error) {
    throw fileError(`read ${path}`, error)
  } finally {
    if (fd !== undefined) closeSync(fd)
  }
}

/** UTF-8 or UTF-16, with or without a byte order mark; failing those, Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes)
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    // Streaming avoids a fast path in some Node versions that reads this encoding as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true })
  }
}

/** `what` names the file in the error, which is one line and tells where the fault is. */
export function parseJson(source: string, what: string): unknown {
  try {
    return JSON.parse(source)
  } catch (cause) {
    const lineAt = (position: string): number => source.slice(0, Number(position)).split('\n').length
    const fault = messageOf(cause)
      .replace(
        /(?: in JSON)? at position (\d+)( \(line.*\))?$/,
        (_, position: string) => ` on line ${lineAt(position)}`,
      )
      .replace(/ is not valid JSON$/, '')
    throw new Error(`${what} is not valid JSON: ${fault.replace(/\s+/g, ' ')}`, { cause })
  }
}

export function readTextFile(path: string, maxBytes: number): string {
  const bytes = readStart(path, maxBytes + 1)
  if (bytes.length > maxBytes) throw new Error(`Cannot read ${path}: it is over the limit of ${maxBytes / 1024} KB`)
  return decodeText(bytes)
}

/** Puts a file, or a folder's entries, on the disk. */
export function syncPath(path: string): void {
  const fd = openSync(path, 'r')
  try {
    fsyncSync(fd)
  } finally {
    closeSync(fd)
  }
}
