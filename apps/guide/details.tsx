import type { TVChannel, TVProgram } from 'yagi:guide'
import { FocusGroup, Label, ListItem, useFormat, useTheme, View, type Element } from 'yagi:ui'
import { joinFacts } from './describe.ts'
import type { Guide } from './guide.ts'
import type { Recorder } from './recorder.tsx'
import { useStrings } from './strings.ts'

/** Where the guide has a gap, there is only the channel. */
export interface Subject {
  channel: TVChannel
  program: TVProgram | null
}

interface DetailsProps {
  guide: Guide
  subject: Subject
  recorder: Recorder
}

function About({ program }: { program: TVProgram }): Element {
  const [strings, format, { largeText }] = [useStrings(), useFormat(), useTheme()]
  const { shortDescription, longDescription, rating, duration, hasOpenEnd } = program
  const texts = longDescription?.startsWith(shortDescription ?? '')
    ? [longDescription]
    : [shortDescription, longDescription]
  const facts = joinFacts(
    !hasOpenEnd && format.duration(duration),
    ...program.getGenres(),
    rating && strings.rated(rating),
    program.getSubtitleLanguages().length && strings.subtitles,
  )
  return (
    <>
      <Label tone="accent" shrink={0}>
        {facts}
      </Label>
      <Label tone="muted" lines={largeText ? 10 : 13}>
        {texts.filter(Boolean).join('\n') || strings.noDescription}
      </Label>
    </>
  )
}

export function Details({ guide, subject: { channel, program }, recorder }: DetailsProps): Element {
  const [strings, { spacing }] = [useStrings(), useTheme()]
  const { bookings, nowMs } = guide
  const booking = program && bookings.of(program)
  const isOnNow = !program || program.startTime <= nowMs
  const isFavourite = guide.favourites.has(channel.id)
  const undo = booking?.state === 'recording' ? strings.stop : strings.cancel
  return (
    <View direction="row" gap={spacing.xl} marginTop={spacing.md}>
      <View grow={1} shrink={1} width={0} gap={spacing.md}>
        {program && <About program={program} />}
      </View>
      <FocusGroup autoFocus width={470} gap={spacing.xs}>
        {isOnNow && (
          <ListItem icon="play" title={strings.watch} onSelect={() => recorder.attempt(guide.watch(channel))} />
        )}
        {program && (
          <ListItem
            icon={booking ? 'close' : 'record'}
            title={booking ? undo : strings.record}
            onSelect={() => recorder.toggle(program)}
          />
        )}
        {program && (
          <ListItem
            icon="series"
            title={bookings.seriesOf(program) ? strings.cancelSeries : strings.recordSeries}
            onSelect={() => recorder.toggleSeries(program)}
          />
        )}
        <ListItem
          icon={isFavourite ? 'star' : 'starOutline'}
          title={isFavourite ? strings.removeFavourite : strings.addFavourite}
          onSelect={() => recorder.attempt(guide.toggleFavourite(channel, strings.favourites))}
        />
      </FocusGroup>
    </View>
  )
}
