// The resource manager (EN 50221 §8.4.1), which tells a module what the host provides.

import { bigEndian } from './coding.ts'
import type { Resource } from './session-layer.ts'

const ID = 0x00010041
const PROFILE_ENQUIRY = 0x9f8010
const PROFILE = 0x9f8011
const PROFILE_CHANGE = 0x9f8012

export function resourceManager(others: Resource[]): Resource {
  const profile = [ID, ...others.map(({ id }) => id)].flatMap((id) => bigEndian(id, 4))
  return {
    id: ID,
    open(line) {
      let isAnnounced = false
      line.send(PROFILE_ENQUIRY)
      return {
        take(tag) {
          if (tag === PROFILE_ENQUIRY) line.send(PROFILE, profile)
          else if (tag === PROFILE_CHANGE) line.send(PROFILE_ENQUIRY)
          else if (tag === PROFILE && !isAnnounced) {
            isAnnounced = true
            line.send(PROFILE_CHANGE)
          }
        },
      }
    },
  }
}
