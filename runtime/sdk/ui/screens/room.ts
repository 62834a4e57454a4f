import { SCENE_SIZE } from '../../../protocol/scene.ts'
import type { Theme } from '../index.ts'
import type { Size } from './props.ts'

export const FILL = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 } as const

/** The screen within its safe margins. Virtual lists need numbers, since only the host lays out. */
export function safeSize({ safe }: Theme): Size {
  return { width: SCENE_SIZE.width - 2 * safe.x, height: SCENE_SIZE.height - 2 * safe.y }
}

/** The height of a heading with the space below it. */
export function headingHeight({ type, spacing }: Theme): number {
  return Math.ceil(type.heading * 1.3) + spacing.md
}
