// The data groups of ISDB captions (ARIB STD-B24 volume 1, part 3, chapter 9; ABNT NBR 15606-1).

import { u16At, u32At, u8At } from '../bytes'
import { count, defineFault } from '../counters'
import { AribProfile } from '../text/arib'
import { SCREEN_BYTES, Screen, showScreen } from './arib-screen'
import { clearScreen, readStatementBody } from './arib-statement'

/** ARIB TR-B14 allows no more at once. */
const LANGUAGES = 2
const SYNCHRONISED_CAPTIONS = 0x80ff
const UNIT_SEPARATOR = 0x1f
const STATEMENT_BODY = 0x20
const ONE_SEG_FORMAT = 0x0f
const JPN = 0x6a706e
const POR = 0x706f72
const SPA = 0x737061

const BAD_CAPTION_GROUPS = defineFault('badCaptionGroups')

function screenOf(state: usize, languageTag: i32): Screen {
  return changetype<Screen>(state + languageTag * SCREEN_BYTES)
}

function u24At(at: usize): i32 {
  return <i32>(u32At(at) >> 8)
}

/** §9.3.1. It is repeated; a change between the sets A and B says that it is new. */
function readManagement(state: usize, set: i32, at: usize, end: usize, pid: i32, pts: i64): bool {
  at += u8At(at) >> 6 == 2 ? 6 : 1
  let isLatin = false
  for (let left = u8At(at++), index = 0; left; left--, index++, at += 4) {
    const tag = u8At(at) >> 5
    const displayMode = u8At(at) & 0x0f
    at += displayMode >= 12 && displayMode <= 14 ? 2 : 1
    if (at + 4 > end) return false
    // Nothing names the Latin code but the language; a second language is in the code of the first.
    const language = u24At(at) | 0x202020
    if (!index || language == JPN) isLatin = language == POR || language == SPA
    if (tag >= LANGUAGES) continue
    const screen = screenOf(state, tag)
    const format = u8At(at + 3) >> 4
    const japanese = format == ONE_SEG_FORMAT ? AribProfile.OneSegCaptions : AribProfile.Captions
    const profile = isLatin ? AribProfile.LatinCaptions : japanese
    if (screen.isAnnounced && screen.set == set && screen.profile == profile) continue
    screen.isAnnounced = (u8At(at + 3) & 0x0c) == 0
    screen.set = set
    screen.profile = profile
    screen.format = format - 1
    clearScreen(screen)
    showScreen(screen, pid, tag + 1, pts)
  }
  return true
}

/** §9.3.2 and §9.4. */
function readStatement(screen: Screen, page: i32, at: usize, end: usize, pid: i32, pts: i64): bool {
  const timeMode = u8At(at) >> 6
  at += timeMode == 1 || timeMode == 2 ? 9 : 4
  if (at > end || at + u24At(at - 3) > end) return false
  end = at + u24At(at - 3)
  while (at < end) {
    const body = at + 5
    const next = body + u24At(at + 2)
    if (next > end || u8At(at) != UNIT_SEPARATOR) return false
    if (u8At(at + 1) == STATEMENT_BODY) pts = readStatementBody(screen, body, next, pid, page, pts)
    at = next
  }
  showScreen(screen, pid, page, pts)
  return true
}

export function readAribCaptions(state: usize, pid: i32, data: usize, end: usize, pts: i64): void {
  if (u16At(data) != SYNCHRONISED_CAPTIONS) return
  const group = data + 3 + (u8At(data + 2) & 0x0f)
  const body = group + 5
  const bodyEnd = body + u16At(group + 3)
  if (bodyEnd > end) return count(BAD_CAPTION_GROUPS)
  const page = (u8At(group) >> 2) & 0x1f
  if (body == bodyEnd || page > LANGUAGES || (page && !screenOf(state, page - 1).isAnnounced)) return
  const isSound = page
    ? readStatement(screenOf(state, page - 1), page, body, bodyEnd, pid, pts)
    : readManagement(state, u8At(group) >> 7, body, bodyEnd, pid, pts)
  if (!isSound) count(BAD_CAPTION_GROUPS)
}
