import type { Channel } from '../../protocol/channels.ts'
import { step as stepFrom } from '../channels/dial.ts'

/** Where the viewer is, and how they came there. */
export interface Trail {
  currentId: string
  previousId?: string
  direction: 1 | -1
}

/** `find` spares a search of a long list. */
type Find = (id: string | undefined) => Channel | undefined

function finder(channels: Channel[]): Find {
  return (wanted) => channels.find(({ id }) => id === wanted)
}

function step(channels: Channel[], from: Channel | undefined, direction: 1 | -1): Channel | undefined {
  return from && stepFrom(channels, from, direction)
}

/** A jump, as by number or from the guide, leaves the direction as it was. */
export function extend(
  trail: Trail | undefined,
  channels: Channel[],
  currentId: string,
  find = finder(channels),
): Trail {
  if (!trail) return { currentId, direction: 1 }
  const turned = trail.direction === 1 ? -1 : 1
  const hasTurned = step(channels, find(trail.currentId), turned)?.id === currentId
  return { currentId, previousId: trail.currentId, direction: hasTurned ? turned : trail.direction }
}

/** The channels that may come next, likeliest first. */
export function predict(
  { currentId, previousId, direction }: Trail,
  channels: Channel[],
  find = finder(channels),
): Channel[] {
  const likely = new Set([
    step(channels, find(currentId), direction),
    step(channels, find(currentId), direction === 1 ? -1 : 1),
    find(previousId),
  ])
  return [...likely].filter((channel) => channel !== undefined).filter(({ id }) => id !== currentId)
}
