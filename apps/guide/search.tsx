import { searchPrograms, type TVProgram } from 'yagi:guide'
import {
  EmptyState,
  FocusGroup,
  Icon,
  Label,
  List,
  ListItem,
  Spinner,
  useEffect,
  useFormat,
  useState,
  useTheme,
  View,
  type Element,
} from 'yagi:ui'
import { Keyboard } from 'yagi:ui/screens'
import { joinFacts, whenOf } from './describe.ts'
import type { Guide } from './guide.ts'
import { iconOf, markOf } from './marks.ts'
import { useStrings } from './strings.ts'

const MAX_LENGTH = 60
/** So that a quick typist's letters share a search. */
const PAUSE_MS = 150

/** Kept by the app, so that it is still there after a look at a result. */
export interface Query {
  text: string
  found?: TVProgram[] | Error
  /** The result that was opened. */
  chosen?: number
}

interface SearchProps {
  guide: Guide
  query: Query
  onChange: (change: (query: Query) => Query) => void
  onSelect: (program: TVProgram) => void
}

function Results({ guide, query: { text, found, chosen }, onChange, onSelect }: SearchProps): Element {
  const [strings, format, { sizes, spacing }] = [useStrings(), useFormat(), useTheme()]
  const [index, setIndex] = useState(chosen ?? 0)
  useEffect(() => void (chosen === undefined && setIndex(0)), [found])
  if (!text.trim()) return <EmptyState icon="search" title={strings.searchHint} />
  if (!found)
    return (
      <View grow={1} align="center" justify="center">
        <Spinner />
      </View>
    )
  if (found instanceof Error)
    return <EmptyState icon="warning" tone="warning" title={strings.unreadable} description={found.message} />
  if (!found.length) return <EmptyState icon="search" title={strings.noResults} description={strings.noResultsHint} />

  function renderItem(at: number): Element | undefined {
    const program = (found as TVProgram[])[at]
    if (!program) return
    const mark = markOf(guide.bookings, program)
    const open = (): void => {
      onChange((query) => ({ ...query, chosen: at }))
      onSelect(program)
    }
    return (
      <ListItem
        title={program.title || strings.untitled}
        subtitle={joinFacts(whenOf(program, format), program.channel.name)}
        trailing={() => mark && <Icon name={iconOf(mark)} tone="recording" />}
        onSelect={open}
      />
    )
  }
  return (
    <List
      {...{ index, renderItem }}
      onIndexChange={setIndex}
      autoFocus={chosen !== undefined}
      count={found.length}
      height={640}
      itemSize={sizes.tallItem}
      gap={spacing.xs}
    />
  )
}

export function Search(props: SearchProps): Element {
  const [strings, { colors, spacing, radius, sizes }] = [useStrings(), useTheme()]
  const {
    onChange,
    query: { text, chosen },
  } = props
  useEffect(() => {
    if (!text.trim() || chosen !== undefined) return
    const take = (found: Query['found']): void =>
      onChange((query) => (query.text === text ? { ...query, found } : query))
    const timer = setTimeout(() => searchPrograms(text).then(take, take), PAUSE_MS)
    return () => clearTimeout(timer)
  }, [text])
  const type = (typed: string): void => onChange(({ found }) => ({ text: typed, found: typed ? found : undefined }))
  return (
    <FocusGroup direction="row" grow={1} gap={spacing.xl}>
      <View width={456} gap={spacing.lg}>
        <Label variant="title" marginTop={spacing.sm} shrink={0}>
          {strings.search}
        </Label>
        <View
          direction="row"
          align="center"
          gap={spacing.sm}
          paddingX={spacing.md}
          height={sizes.item}
          radius={radius.md}
          background={colors.surface}
        >
          <Icon name="search" tone="muted" />
          <Label>{text}</Label>
          <View width={2} height={28} marginLeft={-6} background={colors.accent} />
        </View>
        <Keyboard value={text} onChange={type} maxLength={MAX_LENGTH} autoFocus={chosen === undefined} />
      </View>
      <View grow={1} shrink={1} width={0}>
        <Results {...props} />
      </View>
    </FocusGroup>
  )
}
