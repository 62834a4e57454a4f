// The volume, for when live TV is out of sight and cannot show it. It is at the bottom, clear of an alert.

import { SCENE_SIZE } from '../../protocol/scene.ts'
import type { Sound } from '../../protocol/viewing.ts'
import type { Shape } from './shapes.ts'
import { setText } from './typesetter.ts'

const CHIP = { x: 48, y: SCENE_SIZE.height - 88, width: 420, height: 52 }
const METER = { x: CHIP.x + 176, y: CHIP.y + 23, width: 220, height: 6 }

export function volumeShapes({ volume, muted }: Sound): Shape[] {
  const content = muted ? 'Muted' : `Volume ${volume}`
  const set = { ...setText(content, { size: 22 }, Infinity), lineHeight: CHIP.height }
  const level = { ...METER, width: muted ? 0 : (METER.width * volume) / 100 }
  return [
    { kind: 'box', area: CHIP, color: '#101722ee', radius: 14 },
    { kind: 'text', area: { ...CHIP, x: CHIP.x + 24, width: set.width }, color: '#ffffff', content, set },
    { kind: 'box', area: METER, color: '#ffffff40', radius: 3 },
    { kind: 'box', area: level, color: '#ffffff', radius: 3 },
  ]
}
