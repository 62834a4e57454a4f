// Each recording, booking and series as the list shows it, with what can be done to it.

import { play, removeSeries, setProtected, type TVRecording } from 'yagi:recordings'
import type { Format, IconName } from 'yagi:ui'
import type { BookedSeries, Library } from './library.ts'
import type { useStrings } from './strings.ts'

type Strings = ReturnType<typeof useStrings>

export const TABS = ['recordings', 'bookings', 'series'] as const
export type Tab = (typeof TABS)[number]

export interface Action {
  id: string
  title: string
  icon: IconName
  /** Asked first, for what cannot be undone. */
  question?: { title: string; message: string }
  run(): Promise<unknown>
}

export interface Entry {
  id: string
  title: string
  subtitle: string
  icon: IconName
  facts: string
  description: string
  /** What it lacks, and why. */
  fault?: string
  /** How much has been seen, from 0 to 1. */
  progress?: number
  isProtected?: boolean
  actions: Action[]
}

const joinFacts = (...facts: unknown[]): string => facts.filter(Boolean).join('  ·  ')
const whenOf = ({ startTime }: TVRecording, format: Format): string =>
  `${format.day(startTime)} ${format.time(startTime)}`
const isBegun = ({ resumePosition, duration }: TVRecording): boolean => resumePosition > 0 && resumePosition < duration

/** Live TV has the controls, so playback is handed over to it. */
async function watch(recording: TVRecording, position: number): Promise<void> {
  await play(recording, { position, outlastsApp: true })
  close()
}

function actionsOf(recording: TVRecording, strings: Strings, format: Format): Action[] {
  const { id, size, state, resumePosition, isProtected } = recording
  const canResume = size > 0 && isBegun(recording)
  const question = {
    title: strings.deleteQuestion,
    message: strings.deleteWarning(recording.title || strings.untitled),
  }
  const actions: (Action | false)[] = [
    canResume && {
      id: 'resume',
      icon: 'play',
      title: strings.resume(format.position(resumePosition)),
      run: () => watch(recording, resumePosition),
    },
    size > 0 && {
      id: 'play',
      icon: canResume ? 'replay' : 'play',
      title: canResume ? strings.restart : strings.play,
      run: () => watch(recording, 0),
    },
    state === 'recording' && { id: 'stop', icon: 'stop', title: strings.stop, run: () => recording.stop() },
    {
      id: 'protect',
      icon: 'lock',
      title: isProtected ? strings.unprotect : strings.protect,
      run: () => setProtected(recording, !isProtected),
    },
    { id: 'delete', icon: 'trash', title: strings.delete, question, run: () => navigator.tv.removeRecording(id) },
  ]
  return actions.filter((action) => action !== false)
}

function describe(
  recording: TVRecording,
  strings: Strings,
  format: Format,
): Pick<Entry, 'id' | 'title' | 'subtitle' | 'description'> {
  return {
    id: recording.id,
    title: recording.title || strings.untitled,
    subtitle: joinFacts(whenOf(recording, format), recording.channel.name),
    description: recording.description || (recording.program?.description ?? ''),
  }
}

function recordingEntry(recording: TVRecording, strings: Strings, format: Format): Entry {
  const { state, size, duration, fault, isWatched, isProtected, resumePosition } = recording
  const isRunning = state === 'recording'
  const restingIcon = fault ? 'warning' : isWatched ? 'check' : 'play'
  const length = isRunning ? strings.recording : size > 0 && joinFacts(format.duration(duration), format.bytes(size))
  return {
    ...describe(recording, strings, format),
    icon: isRunning ? 'record' : restingIcon,
    facts: joinFacts(length, isWatched && strings.watched, isProtected && strings.protected),
    fault: fault ? (size || isRunning ? strings.incomplete : strings.notRecorded)(strings[fault]) : undefined,
    progress: isBegun(recording) ? resumePosition / duration : undefined,
    isProtected,
    actions: actionsOf(recording, strings, format),
  }
}

function bookingEntry(booking: TVRecording, strings: Strings, format: Format): Entry {
  const run = (): Promise<void> => navigator.tv.removeRecording(booking.id)
  return {
    ...describe(booking, strings, format),
    icon: booking.seriesRuleId ? 'series' : 'clock',
    facts: format.duration(booking.endTime - booking.startTime),
    actions: [{ id: 'cancel', icon: 'close', title: strings.cancelBooking, run }],
  }
}

function seriesEntry(series: BookedSeries, strings: Strings, format: Format): Entry {
  const { id, title, channelName, bookings } = series
  return {
    id,
    title: title || strings.untitled,
    subtitle: joinFacts(channelName, strings.episodes(bookings.length)),
    icon: 'series',
    facts: '',
    description: bookings.map((booking) => whenOf(booking, format)).join(', '),
    actions: [{ id: 'cancel', icon: 'close', title: strings.cancelSeries, run: () => removeSeries(series) }],
  }
}

/** Made as it comes into view. */
export function entryAt(
  library: Library,
  tab: Tab,
  index: number,
  strings: Strings,
  format: Format,
): Entry | undefined {
  if (tab === 'series') return library.series[index] && seriesEntry(library.series[index], strings, format)
  const recording = library[tab][index]
  return recording && (tab === 'bookings' ? bookingEntry : recordingEntry)(recording, strings, format)
}
