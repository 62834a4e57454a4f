import type { Channel } from '../../protocol/channels.ts'

/** Where the viewer is, and how they came there. */
export interface Trail {
  currentId: string
  previousId?: string
  direction: 1 | -1
}

/** Where the channel keys lead: round at the ends, and past data services and hidden channels. */
function step(channels: Channel[], fromId: string, direction: 1 | -1): Channel | undefined {
  const stops = channels.filter(({ id, kind, isHidden }) => (kind !== 'data' && !isHidden) || id === fromId)
  const index = stops.findIndex(({ id }) => id === fromId)
  return index < 0 ? undefined : stops.at((index + direction) % stops.length)
}

/** A jump, as by number or from the guide, leaves the direction as it was. */
export function extend(trail: Trail | undefined, channels: Channel[], currentId: string): Trail {
  if (!trail) return { currentId, direction: 1 }
  const turned = trail.direction === 1 ? -1 : 1
  const hasTurned = step(channels, trail.currentId, turned)?.id === currentId
  return { currentId, previousId: trail.currentId, direction: hasTurned ? turned : trail.direction }
}

/** The channels that may come next, likeliest first. */
export function predict({ currentId, previousId, direction }: Trail, channels: Channel[]): Channel[] {
  const likely = new Set([
    step(channels, currentId, direction),
    step(channels, currentId, direction === 1 ? -1 : 1),
    channels.find(({ id }) => id === previousId),
  ])
  return [...likely].filter((channel) => channel !== undefined).filter(({ id }) => id !== currentId)
}
