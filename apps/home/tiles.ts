// How each thing on the home screen is presented, and what choosing it does.

import { launchApp, moveToBackground, type AppView } from 'yagi:apps'
import { getChannel } from 'yagi:channels'
import { RECORDINGS_OWNER, dismiss, open, type Content, type HomeView } from 'yagi:home'
import { setUpInput, type InputView } from 'yagi:inputs'
import type { TVRecording } from 'yagi:recordings'
import type { TVChannel, TVProgram } from 'yagi:system'
import type { Format, IconName, Tone } from 'yagi:ui'
import type { Art } from './artwork.tsx'
import type { Catalogue } from './catalogue.ts'
import type { Strings } from './strings.ts'

export interface Tile {
  key: string
  title: string
  subtitle?: string
  art: Art
  image?: string
  badge?: string
  badgeTone?: Tone
  progress?: number
  /** These two are shown above the rows while it has the focus. */
  facts?: (string | false | null | undefined)[]
  about?: string | null
  open(): Promise<unknown>
  remove?(): Promise<unknown>
}

export interface Setting {
  catalogue: Catalogue
  strings: Strings
  format: Format
  now: number
}

export const SYSTEM_APPS = {
  'live-tv': 'tv',
  guide: 'guide',
  recordings: 'series',
  settings: 'settings',
  gallery: 'image',
} as const satisfies Record<string, IconName>

async function watch({ tuner, current }: Catalogue, channel: TVChannel): Promise<void> {
  if (channel !== current) await channel.source.tuneToChannel(channel, tuner)
  await moveToBackground()
}

export function appName({ catalogue }: Setting, app: string): string | undefined {
  return catalogue.apps.find(({ id }) => id === app)?.name
}

export function contentTile(setting: Setting, app: string, content: Content): Tile {
  const { strings, format } = setting
  const { id, title, subtitle, series, durationMs, link } = content
  const episode = series?.episode !== undefined && strings.episode(series.season ?? 1, series.episode)
  const origin = app === RECORDINGS_OWNER ? strings.recording : appName(setting, app)
  return {
    key: `${app} ${id}`,
    title,
    subtitle: [episode, subtitle].filter(Boolean).join(' · ') || origin,
    art: { seed: title, words: title },
    image: content.image,
    facts: [origin, episode, subtitle, durationMs !== undefined && format.duration(durationMs)],
    about: content.description,
    open: () => open({ app, id, link }),
    remove: () => dismiss({ app, id }),
  }
}

export function watchNextTile(setting: Setting, entry: HomeView['watchNext'][number]): Tile {
  const { strings, format } = setting
  const { kind, positionMs, durationMs } = entry
  if (kind !== 'continue' || !durationMs)
    return { ...contentTile(setting, entry.app, entry), badge: strings.kinds[kind] }
  const tile = contentTile(setting, entry.app, { ...entry, durationMs: undefined })
  const left = strings.left(format.duration(durationMs - positionMs))
  return { ...tile, subtitle: left, progress: positionMs / durationMs, facts: [...(tile.facts ?? []), left] }
}

export function channelTile(setting: Setting, channel: TVChannel, programmes: TVProgram[] = []): Tile {
  const { catalogue, strings, format, now } = setting
  const { id, name, number, type, isParentalLocked } = channel
  const time = Math.max(now, Date.now())
  const on = programmes.findLast(({ startTime }) => startTime <= time)
  const next = programmes.find(({ startTime }) => startTime > time)
  const end = on && !on.hasOpenEnd ? on.startTime + on.duration : undefined
  const span = on && [on.startTime, end].flatMap((instant) => (instant ? format.time(instant) : [])).join('–')
  const then = next && strings.then(format.time(next.startTime), next.title)
  return {
    key: id,
    title: on?.title || name,
    subtitle: `${number} · ${span ?? (type === 'radio' ? strings.radio : strings.live)}`,
    art: {
      seed: name,
      place: Math.max(0, Number(number.replace(/\D/g, '')) - 1),
      words: name || number,
      logo: channel.logo,
      icon: isParentalLocked ? 'lock' : type === 'radio' ? 'audio' : undefined,
    },
    image: isParentalLocked ? undefined : on?.poster,
    badge: channel === catalogue.current ? strings.watching : undefined,
    progress: on && end ? (time - on.startTime) / on.duration : undefined,
    facts: [`${number} ${name}`, span, on?.getGenres()[0], on?.rating, isParentalLocked && strings.locked],
    about: on ? [on.description?.replace(/\s+/g, ' '), then].filter(Boolean).join('\n') : (then ?? strings.noProgramme),
    open: () => watch(catalogue, channel),
  }
}

export function recordingTile({ strings, format }: Setting, recording: TVRecording): Tile {
  const { id, channel, startTime, duration, resumePosition, isWatched, fault } = recording
  const title = recording.title || channel.name
  const when = `${format.day(startTime)} ${format.time(startTime)}`
  const isGrowing = recording.state === 'recording'
  return {
    key: id,
    title,
    subtitle: when,
    art: { seed: title, words: title, icon: isWatched ? 'check' : undefined },
    badge: isGrowing ? strings.recording : undefined,
    badgeTone: 'recording',
    progress: resumePosition && duration ? resumePosition / duration : undefined,
    facts: [
      channel.name,
      when,
      !isGrowing && format.duration(duration),
      isWatched && strings.watched,
      fault && strings.incomplete,
    ],
    about: recording.description || recording.program?.description,
    open: () => open({ app: RECORDINGS_OWNER, id }),
  }
}

export function systemAppTile({ strings }: Setting, id: keyof typeof SYSTEM_APPS): Tile {
  return {
    key: id,
    ...strings.systemApps[id],
    art: { seed: id, place: Object.keys(SYSTEM_APPS).indexOf(id) + 3, icon: SYSTEM_APPS[id] },
    open: () => launchApp(id),
  }
}

export function installedAppTile({ strings }: Setting, { id, name, version }: AppView): Tile {
  return {
    key: id,
    title: name,
    art: { seed: id, words: name },
    facts: [strings.version(version)],
    open: () => launchApp(id),
  }
}

export function findChannelsTile({ strings }: Setting): Tile {
  const art: Art = { seed: 'antenna', icon: 'search' }
  return {
    key: 'find',
    title: strings.findChannels,
    about: strings.findChannelsAbout,
    art,
    open: () => launchApp('settings'),
  }
}

export function inputTile({ catalogue, strings }: Setting, { source, channels }: Catalogue['inputs'][number]): Tile {
  const medium = /-c\d?$/.test(source.type) ? 'cable' : /-s\d?$/.test(source.type) ? 'satellite' : 'aerial'
  const current = catalogue.current?.source.type === source.type ? catalogue.current : undefined
  const first = current ?? channels[0]
  const facts = [source.type.toUpperCase(), strings.channels(channels.length)]
  return {
    key: source.type,
    title: strings.media[medium],
    subtitle: facts.join(' · '),
    art: { seed: source.type, icon: ({ aerial: 'antenna', cable: 'input', satellite: 'signal' } as const)[medium] },
    badge: current && strings.watching,
    facts,
    about: first ? strings.inputAbout : strings.findChannelsAbout,
    open: () => (first ? watch(catalogue, first) : launchApp('settings')),
  }
}

export function supplierTile(
  { catalogue, strings }: Setting,
  { app, name, channelCount, firstChannel }: InputView,
): Tile {
  const current = catalogue.current?.app === app ? catalogue.current : undefined
  const subtitle = channelCount ? strings.channels(channelCount) : strings.setUp
  return {
    key: `input ${app}`,
    title: name,
    subtitle,
    art: { seed: app, icon: 'input' },
    badge: current && strings.watching,
    facts: [subtitle],
    about: strings.inputAbout,
    async open() {
      const first = current ?? (firstChannel && (await getChannel(firstChannel)))
      await (first ? watch(catalogue, first) : setUpInput(app))
    },
  }
}
