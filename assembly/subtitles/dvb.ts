// DVB subtitles (EN 300 743): the segments of one service, composed into pages of bitmaps.

import { reserve, reserveScratch } from '../arena'
import { lengthAt, u16At, u8At } from '../bytes'
import { count, defineFault } from '../counters'
import { closeArray, closeEvent, closeObject, flush, integer, openArray, openObject } from '../json'
import { paletteOf, readClut, resetColours } from './dvb-colours'
import { Region, drawField } from './dvb-pixels'
import { openCue } from './grid'

/** A whole HD screen; the decoder model (§5.2.1) asks for less. */
const MAX_PIXELS = 1920 * 1088
const MAX_SIDE = 4096
const MAX_REGIONS = 256
const MAX_SHOWN_REGIONS = 32
const MAX_PLACEMENTS = 256
const SHOWN_BYTES = 6

/** Where an object goes. */
@unmanaged
class Placement {
  object: i32
  region: i32
  x: i32
  y: i32
}

const BAD_SUBTITLE_SEGMENTS = defineFault('badSubtitleSegments')
const pixels = reserveScratch(MAX_PIXELS)
const regions = reserve(MAX_REGIONS * offsetof<Region>())
const placements = reserveScratch(MAX_PLACEMENTS * offsetof<Placement>())
/** The page composition's list of regions. */
const shown = reserveScratch(MAX_SHOWN_REGIONS * SHOWN_BYTES)

let pixelCount = 0
let placementCount = 0
let shownCount = 0
let timeoutSeconds = 0
let isAcquired = false
let isChanged = false
let changedPts: i64 = -1
// §5.1.3: without a display definition the display is 720 by 576.
let displayWidth = 720
let displayHeight = 576
let windowX = 0
let windowY = 0

function regionOf(id: i32): Region {
  return changetype<Region>(regions + <usize>id * offsetof<Region>())
}

function placementAt(index: i32): Placement {
  return changetype<Placement>(placements + <usize>index * offsetof<Placement>())
}

/** §7.2.1. */
function readDisplay(body: usize, end: usize): bool {
  const hasWindow = (u8At(body) & 8) != 0
  if (body + (hasWindow ? 13 : 5) > end || max(u16At(body + 1), u16At(body + 3)) >= MAX_SIDE) return false
  displayWidth = u16At(body + 1) + 1
  displayHeight = u16At(body + 3) + 1
  windowX = hasWindow ? u16At(body + 5) : 0
  windowY = hasWindow ? u16At(body + 9) : 0
  return true
}

/** §7.2.2. An acquisition point, like a mode change, brings all that the page needs. */
function readPage(body: usize, end: usize): bool {
  if (body + 2 > end) return false
  const state = (u8At(body + 1) >> 2) & 3
  if (state) {
    memory.fill(regions, 0, MAX_REGIONS * offsetof<Region>())
    pixelCount = placementCount = 0
    if (state == 2) resetColours()
    isAcquired = true
  }
  timeoutSeconds = u8At(body)
  shownCount = min(MAX_SHOWN_REGIONS, <i32>(end - body - 2) / SHOWN_BYTES)
  memory.copy(shown, body + 2, shownCount * SHOWN_BYTES)
  return true
}

function placeObjects(region: i32, at: usize, end: usize): void {
  let kept = 0
  for (let i = 0; i < placementCount; i++)
    if (placementAt(i).region != region)
      memory.copy(changetype<usize>(placementAt(kept++)), changetype<usize>(placementAt(i)), offsetof<Placement>())
  for (; at + 6 <= end && kept < MAX_PLACEMENTS;) {
    const placement = placementAt(kept++)
    placement.object = u16At(at)
    placement.region = region
    placement.x = <i32>lengthAt(at + 2)
    placement.y = <i32>lengthAt(at + 4)
    const type = u8At(at + 2) >> 6
    at += type == 1 || type == 2 ? 8 : 6
  }
  placementCount = kept
}

/** §7.2.3. */
function readRegion(body: usize, end: usize): bool {
  const region = regionOf(u8At(body))
  const width = u16At(body + 2)
  const height = u16At(body + 4)
  const depth = 1 << ((u8At(body + 6) >> 2) & 7)
  if (body + 10 > end || !width || !height || max(width, height) > MAX_SIDE || depth < 2 || depth > 8) return false
  const isNew = width != region.width || height != region.height || depth != region.depth
  if (isNew) {
    if (pixelCount + width * height > MAX_PIXELS) return false
    region.pixels = pixels + pixelCount
    region.width = width
    region.height = height
    region.depth = depth
    pixelCount += width * height
  }
  region.clut = u8At(body + 7)
  const background = depth == 8 ? u8At(body + 8) : depth == 4 ? u8At(body + 9) >> 4 : (u8At(body + 9) >> 2) & 3
  if (isNew || u8At(body + 1) & 8) memory.fill(region.pixels, <u8>background, width * height)
  placeObjects(u8At(body), body + 10, end)
  return true
}

/** §7.2.5. Without a bottom field, the top field serves for both. */
function readObject(body: usize, end: usize): bool {
  const top = body + 7
  const topSize = u16At(body + 3)
  const bottomSize = u16At(body + 5)
  if (u8At(body + 2) & 0x0c || top + topSize + bottomSize > end) return false
  const hasHoles = (u8At(body + 2) & 2) != 0
  for (let i = 0; i < placementCount; i++) {
    const place = placementAt(i)
    if (place.object != u16At(body)) continue
    const region = regionOf(place.region)
    drawField(region, place.x, place.y, top, topSize, hasHoles)
    drawField(
      region,
      place.x,
      place.y + 1,
      bottomSize ? top + topSize : top,
      bottomSize ? bottomSize : topSize,
      hasHoles,
    )
  }
  return true
}

function show(pid: i32, page: i32): void {
  if (!isChanged) return
  isChanged = false
  openCue('bitmapCue', pid, 'dvb', page, changedPts)
  integer('timeoutMs', timeoutSeconds * 1000)
  integer('width', displayWidth)
  integer('height', displayHeight)
  openArray('regions')
  for (let at = shown; at < shown + shownCount * SHOWN_BYTES; at += SHOWN_BYTES) {
    const region = regionOf(u8At(at))
    if (!region.pixels) continue
    openObject('')
    integer('x', windowX + u16At(at + 2))
    integer('y', windowY + u16At(at + 4))
    integer('width', region.width)
    integer('height', region.height)
    integer('pixelsAt', region.pixels)
    integer('paletteAt', paletteOf(region.clut, region.depth))
    closeObject()
  }
  closeArray()
  closeEvent()
  // The host copies the pixels now, before the next page is drawn over them.
  flush()
}

function readSegment(type: i32, body: usize, end: usize): bool {
  if (type == 0x14) return readDisplay(body, end)
  if (type == 0x10) return readPage(body, end)
  if (type == 0x11) return readRegion(body, end)
  if (type == 0x12) readClut(body, end)
  return type != 0x13 || readObject(body, end)
}

export function readDvbSubtitles(pid: i32, data: usize, end: usize, pts: i64, page: i32, ancillaryPage: i32): void {
  if (u16At(data) != 0x2000) return
  // A display set that lacks its end segment is over when the next begins.
  if (pts >= 0 && pts != changedPts) show(pid, page)
  if (pts >= 0) changedPts = pts
  for (let at = data + 2; at + 6 <= end && u8At(at) == 0x0f;) {
    const type = u8At(at + 1)
    const pageId = u16At(at + 2)
    const body = at + 6
    at = body + u16At(at + 4)
    if (at > end) return count(BAD_SUBTITLE_SEGMENTS)
    if (pageId != page && pageId != ancillaryPage) continue
    if (type == 0x80) show(pid, page)
    else if (readSegment(type, body, at)) isChanged = isAcquired
    else count(BAD_SUBTITLE_SEGMENTS)
  }
}
