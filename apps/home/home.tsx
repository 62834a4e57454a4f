import { moveToBackground } from 'yagi:apps'
import {
  Button,
  EmptyState,
  FocusGroup,
  Page,
  Spinner,
  View,
  useBack,
  useFormat,
  useMemo,
  useState,
  useTheme,
  type Element,
} from 'yagi:ui'
import { pageOf, useCatalogue, useMinute, useProgrammes, type Catalogue } from './catalogue.ts'
import { Hero, TopBar, Veil } from './hero.tsx'
import { Rows, type RowActions } from './rows.tsx'
import { ON_NOW, sectionsOf, type Section } from './sections.ts'
import { useStrings } from './strings.ts'
import type { Tile } from './tiles.ts'

const SCREEN = { width: 1280, height: 720 }
const HERO_HEIGHT = 236
const ROWS_TOP = 316

interface Place {
  section: string
  index: number
  key: string
}

/** The tile as it is now, since its row may have changed since it got the focus. */
function tileAt(sections: Section[], place: Place | undefined): Tile | undefined {
  const section = sections.find(({ key }) => key === place?.section)
  if (!section || !place) return undefined
  const there = section.tileAt(place.index)
  if (there?.key === place.key) return there
  for (let index = 0; index < section.count; index++)
    if (section.tileAt(index)?.key === place.key) return section.tileAt(index)
  return there
}

function Browser({ catalogue }: { catalogue: Catalogue }): Element {
  const { safe } = useTheme()
  const [strings, format, now] = [useStrings(), useFormat(), useMinute()]
  const { inputs, supplied, current } = catalogue
  const channels = useMemo(() => [...inputs, supplied].flatMap((input) => input.channels), [inputs, supplied])
  const [page, setPage] = useState(() => pageOf(current ? Math.max(0, channels.indexOf(current)) : 0))
  const [place, setPlace] = useState<Place | undefined>(undefined)
  const [trouble, setTrouble] = useState<string | undefined>(undefined)
  const programmes = useProgrammes(channels, page, now)
  const sections = useMemo(
    () => sectionsOf({ catalogue, strings, format, now }, channels, programmes),
    [catalogue, strings, format, now, channels, programmes],
  )
  const actions = useMemo<RowActions>(
    () => ({
      onFocus(section, index, { key }) {
        setPlace({ section, index, key })
        setTrouble(undefined)
        if (section === ON_NOW) setPage(pageOf(index))
      },
      onSelect: (tile) => void tile.open().catch(() => setTrouble(strings.cannotOpen(tile.title))),
      onRemove: (tile) => void tile.remove?.().catch(() => setTrouble(strings.cannotRemove(tile.title))),
    }),
    [strings],
  )
  // The same elements, so that a move of the focus renders only the hero.
  const rows = useMemo(
    () => <Rows sections={sections} actions={actions} height={SCREEN.height - ROWS_TOP} />,
    [sections, actions],
  )
  const veil = useMemo(() => <Veil height={ROWS_TOP} />, [])
  const topBar = useMemo(() => <TopBar now={now} />, [now])
  return (
    <View {...SCREEN} paddingX={safe.x} paddingTop={safe.y}>
      {veil}
      {topBar}
      <Hero tile={tileAt(sections, place)} trouble={trouble} height={HERO_HEIGHT} />
      {rows}
    </View>
  )
}

export function Home(): Element {
  const strings = useStrings()
  const [attempt, setAttempt] = useState(0)
  const catalogue = useCatalogue(attempt)
  useBack(() => void moveToBackground())
  if (catalogue instanceof Error)
    return (
      <Page>
        <EmptyState icon="warning" tone="warning" title={strings.failed} description={catalogue.message}>
          <Button label={strings.retry} autoFocus onSelect={() => setAttempt(attempt + 1)} />
        </EmptyState>
      </Page>
    )
  if (catalogue) return <Browser catalogue={catalogue} />
  return (
    <FocusGroup {...SCREEN} label={strings.loading} align="center" justify="center" paddingTop={ROWS_TOP}>
      <Veil height={ROWS_TOP} />
      <Spinner />
    </FocusGroup>
  )
}
