// Transitions, which the host runs so that an app sends one change and no frames.

import type { EffectProps } from '../../protocol/scene.ts'

export const FRAME_MS = 16

export type Pose = Required<Pick<EffectProps, 'opacity' | 'translateX' | 'translateY' | 'scale'>>

export interface Transition {
  from: Pose
  to: Pose
  startMs: number
  endMs: number
}

const NAMES = ['opacity', 'translateX', 'translateY', 'scale'] as const

export function poseAt({ from, to, startMs, endMs }: Transition, nowMs: number): Pose {
  if (nowMs >= endMs) return to
  // Quick at first, so that a key is seen to act at once.
  const share = 1 - ((endMs - nowMs) / (endMs - startMs)) ** 3
  const pose = { ...to }
  for (const name of NAMES) pose[name] = from[name] + (to[name] - from[name]) * share
  return pose
}

/** The transition to what the props ask for. It goes on from wherever the last has come; a new node has none to make. */
export function follow(last: Transition | undefined, props: EffectProps, nowMs: number): Transition {
  const { opacity = 1, translateX = 0, translateY = 0, scale = 1, transitionMs = 0 } = props
  const to = { opacity, translateX, translateY, scale }
  if (!last) return { from: to, to, startMs: nowMs, endMs: nowMs }
  if (NAMES.every((name) => last.to[name] === to[name])) return last
  // A frame early, or the first frame would show no change.
  const startMs = nowMs - FRAME_MS
  return { from: poseAt(last, nowMs), to, startMs, endMs: startMs + transitionMs }
}
