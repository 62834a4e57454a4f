import { launchApp } from 'yagi:apps'
import type { TVProgram } from 'yagi:guide'
import {
  Button,
  EmptyState,
  Page,
  Spinner,
  useBack,
  useLayoutEffect,
  useReducer,
  useState,
  View,
  type Element,
} from 'yagi:ui'
import { Details, type Subject } from './details.tsx'
import { TimeGrid } from './grid.tsx'
import type { Guide } from './guide.ts'
import { Header } from './header.tsx'
import { Hints } from './hints.tsx'
import { takeGridKey } from './keys.ts'
import { Options } from './options.tsx'
import { useRecorder } from './recorder.tsx'
import { Search, type Query } from './search.tsx'
import { useStrings } from './strings.ts'

type Screen = { name: 'grid' | 'options' | 'search' } | { name: 'details'; subject: Subject; from: Screen }

const GRID: Screen = { name: 'grid' }

function Unavailable({ guide }: { guide: Guide }): Element {
  const strings = useStrings()
  const { status, list } = guide
  if (status === 'loading')
    return (
      <View grow={1} align="center" justify="center">
        <Spinner />
      </View>
    )
  if (status !== 'ready')
    return (
      <EmptyState icon="warning" tone="warning" title={strings.unreadable} description={status.message}>
        <Button label={strings.retry} autoFocus onSelect={() => guide.open()} />
      </EmptyState>
    )
  if (list)
    return (
      <EmptyState icon="star" title={strings.noFavourites} description={strings.noFavouritesHint}>
        <Button label={strings.allChannels} autoFocus onSelect={() => guide.showList(undefined)} />
      </EmptyState>
    )
  return (
    <EmptyState icon="antenna" title={strings.noChannels} description={strings.noChannelsHint}>
      <Button label={strings.settings} autoFocus onSelect={() => launchApp('settings')} />
    </EmptyState>
  )
}

export function GuideApp({ guide }: { guide: Guide }): Element {
  const strings = useStrings()
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0)
  useLayoutEffect(() => guide.subscribe(redraw), [])
  const [screen, show] = useState(GRID)
  const [query, setQuery] = useState<Query>({ text: '' })
  const recorder = useRecorder(guide)
  useBack(() => (screen === GRID ? close() : show(screen.name === 'details' ? screen.from : GRID)))

  const showDetails = (subject: Subject): void => show({ name: 'details', subject, from: screen })
  const showResult = (program: TVProgram): void => showDetails({ channel: program.channel, program })
  const { channel, status } = guide
  const subject = screen.name === 'details' ? screen.subject : channel && { channel, program: guide.cell.program }

  function content(): Element {
    if (screen.name === 'search') return <Search {...{ guide, query }} onChange={setQuery} onSelect={showResult} />
    if (!subject || status !== 'ready') return <Unavailable guide={guide} />
    const commands = { recorder, showDetails, show: (name: 'options' | 'search') => show({ name }) }
    return (
      <>
        <Header {...{ guide, subject }} hasSummary={screen.name !== 'details'} />
        {screen.name === 'details' && <Details {...{ guide, subject, recorder }} />}
        {screen.name === 'options' && (
          <Options
            guide={guide}
            onDetails={() => showDetails(subject)}
            onDone={() => show(GRID)}
            onSearch={() => show({ name: 'search' })}
          />
        )}
        {screen === GRID && (
          <TimeGrid guide={guide} onKey={(key, { isRepeat }) => takeGridKey(key, isRepeat, guide, commands)} />
        )}
        {screen === GRID && <Hints list={guide.list?.name} />}
      </>
    )
  }

  return (
    <>
      <Page label={strings.guide}>{content()}</Page>
      {recorder.dialog}
    </>
  )
}
