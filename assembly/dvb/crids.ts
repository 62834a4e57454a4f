// Series and programme ids: the content identifier and default authority descriptors (TS 102 323 §12.1, §6.3.3).

import { reserveScratch } from '../arena'
import { u8At } from '../bytes'
import { character, closeString, openString } from '../json'
import { bodyOf, endOf, fieldEnd, find } from '../mpeg/descriptors'

export const CONTENT_IDENTIFIER = 0x76
/** In a scope, stands for every stream of a network or every service of a stream. */
export const EVERY = 0xffff
const DEFAULT_AUTHORITY = 0x73
const SLASH = 0x2f
const MAX_SCOPES: usize = 1024
/** A length and a name. */
const AUTHORITY_BYTES: usize = 64

const scopes = reserveScratch(MAX_SCOPES * 8)
const authorities = reserveScratch(MAX_SCOPES * AUTHORITY_BYTES)
let scopeCount: usize = 0
let hasNews = false
let hasLacked = false

export function scopeOf(originalNetworkId: i32, transportStreamId: i32, serviceId: i32): u64 {
  return ((<u64>originalNetworkId) << 32) | ((<u64>transportStreamId) << 16) | (<u64>serviceId)
}

function authorityOf(scope: u64): usize {
  for (let i: usize = 0; i < scopeCount; i++)
    if (load<u64>(scopes + i * 8) == scope) return authorities + i * AUTHORITY_BYTES
  return 0
}

export function noteAuthority(scope: u64, start: usize, end: usize): void {
  const descriptor = find(start, end, DEFAULT_AUTHORITY, 1)
  if (!descriptor || <usize>u8At(descriptor + 1) >= AUTHORITY_BYTES) return
  let authority = authorityOf(scope)
  if (!authority) {
    if (scopeCount == MAX_SCOPES) return
    store<u64>(scopes + scopeCount * 8, scope)
    authority = authorities + AUTHORITY_BYTES * scopeCount++
    hasNews = true
  }
  memory.copy(authority, descriptor + 1, 1 + u8At(descriptor + 1))
}

/** Whether a scope has got its first authority since the last call. */
export function takeAuthorityNews(): bool {
  const result = hasNews
  hasNews = false
  return result
}

/** Whether an id has been written without its authority since the last call. */
export function takeAuthorityLack(): bool {
  const result = hasLacked
  hasLacked = false
  return result
}

/** A CRID's case means nothing. It is written in lower case, and without its scheme. */
function putPart(field: usize): void {
  const end = field + 1 + u8At(field)
  let at = field + 1
  if (at + 7 <= end && ((load<u64>(at) | 0x20202020) << 8) >> 8 == /* crid:// */ 0x2f2f3a64697263) at += 7
  for (; at < end; at++) character(u8At(at) >= 0x41 && u8At(at) <= 0x5a ? u8At(at) | 0x20 : u8At(at))
}

function writeCrid(key: string, field: usize, scope: u64): void {
  openString(key)
  if (u8At(field + 1) == SLASH) {
    const authority = authorityOf(scope) || authorityOf(scope | EVERY) || authorityOf(scope | 0xffffffff)
    if (authority) putPart(authority)
    else hasLacked = true
  }
  putPart(field)
  closeString()
}

/** The first of each kind. The UK's types are the standard's plus 0x30. */
export function writeCrids(descriptor: usize, end: usize, scope: u64): void {
  let programme: usize = 0
  let series: usize = 0
  for (; descriptor; descriptor = find(endOf(descriptor), end, CONTENT_IDENTIFIER)) {
    for (let at = bodyOf(descriptor); at && at < endOf(descriptor);) {
      const type = u8At(at) >> 2
      const isInline = (u8At(at) & 3) == 0
      const next = isInline ? fieldEnd(at + 1, endOf(descriptor)) : at + 3
      if (isInline && next > at + 2) {
        if (!programme && (type == 0x01 || type == 0x31)) programme = at + 1
        if (!series && (type == 0x02 || type == 0x32)) series = at + 1
      }
      at = next
    }
  }
  if (programme) writeCrid('programmeId', programme, scope)
  if (series) writeCrid('seriesId', series, scope)
}
