// What the screen says of an item. A sender may put anything in its metadata.

import type { MediaInformation } from 'yagi:cast'
import { useStrings } from './strings.ts'

const MAX_TEXT_LENGTH = 200

export interface Description {
  title: string
  subtitle: string
  artwork: string | undefined
}

const textOf = (value: unknown): string =>
  typeof value === 'string' ? value.slice(0, MAX_TEXT_LENGTH).replace(/\s+/g, ' ').trim() : ''

/** Only the last part of the path, as the rest of a URL may hold a secret. */
function fileNameOf(url: string): string {
  const name = /^\w+:\/\/[^/?#]*[^?#]*\/([^/?#]*)/.exec(url)?.[1] ?? ''
  try {
    return decodeURIComponent(name)
  } catch {
    return name
  }
}

export function useDescription({ metadata = {}, contentUrl, contentId }: MediaInformation): Description {
  const strings = useStrings()
  const { title, subtitle, seriesTitle, season, episode, artist, albumName, images } = metadata
  const number = typeof season === 'number' && typeof episode === 'number' && strings.episode(season, episode)
  const artwork: unknown = images?.[0]?.url
  return {
    title: textOf(title) || textOf(fileNameOf(contentUrl ?? contentId ?? '')) || strings.untitled,
    subtitle: [seriesTitle, number, artist, albumName, subtitle].map(textOf).filter(Boolean).join(' · '),
    artwork: typeof artwork === 'string' && artwork ? artwork : undefined,
  }
}
