// Made-up films, each built when it is asked for.

import type { CardItem, Items } from 'yagi:ui/screens'
import coast from './pictures/coast.webp'
import dawn from './pictures/dawn.webp'
import desert from './pictures/desert.webp'
import forest from './pictures/forest.webp'
import glacier from './pictures/glacier.webp'
import night from './pictures/night.webp'

const PICTURES = [dawn, coast, desert, night, forest, glacier]
const FIRST_WORDS = ['Silent', 'Northern', 'Amber', 'Midnight', 'Hidden', 'Winter', 'Distant']
const LAST_WORDS = 'Ridge Harbour Dunes Signal Valley Crossing Light Shore Orchard Passage Summit'.split(' ')

export function film(id: number): CardItem {
  return {
    id,
    title: `${FIRST_WORDS[id % FIRST_WORDS.length]} ${LAST_WORDS[id % LAST_WORDS.length]}`,
    subtitle: `#${id + 1} · ${1990 + ((id * 7) % 35)}`,
    image: PICTURES[id % PICTURES.length],
  }
}

export function films(length: number, first = 0, change?: (index: number) => Partial<CardItem>): Items<CardItem> {
  return { length, at: (index) => ({ ...film(first + index), ...change?.(index) }) }
}

export function findFilms(query: string): CardItem[] {
  const all = Array.from({ length: FIRST_WORDS.length * LAST_WORDS.length }, (_, id) => film(id))
  return all.filter(({ title }) => title.toLowerCase().includes(query.toLowerCase()))
}
