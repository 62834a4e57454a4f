// What the menus offer.

import type { TrackView, TVChannel } from 'yagi:system'
import type { Inset } from './inset.ts'
import { lineup } from './lineup.ts'
import type { Menu, MenuEntry, MenuPage } from './menu.ts'
import { strings } from './strings.ts'
import { chooseAudio, chooseSubtitles, nameOf } from './tracks.ts'

/** The TV as it is when a menu opens, and what the menu can do with it. */
export interface Viewing {
  menu: Menu
  inset: Inset
  current: TVChannel | null
  previous: TVChannel | null
  stream: TVMediaStream | null
  tune(channel: TVChannel): unknown
  swap(): unknown
  announce(change: Promise<string>): unknown
  openModuleMenu(): unknown
}

function channelEntries(
  channels: TVChannel[],
  checked: TVChannel | null,
  choose: (channel: TVChannel) => unknown,
): MenuEntry[] {
  return channels.map((channel) => ({
    title: channel.name,
    channel,
    isChecked: channel === checked,
    choose: () => choose(channel),
  }))
}

export function channelsPage({ current, tune }: Viewing): MenuPage {
  const around = (centre: TVChannel | null): MenuEntry[] => channelEntries(lineup.around(centre), current, tune)
  return { title: strings().channels, entries: around(current), around }
}

export function insetPage({ current, inset }: Viewing): MenuPage {
  const around = (centre: TVChannel | null): MenuEntry[] => {
    const others = lineup.around(centre).filter((channel) => channel.type === 'tv' && channel !== current)
    return channelEntries(others, inset.channel, (channel) => inset.watch(channel))
  }
  return { title: strings().inset, entries: around(inset.channel ?? current), around }
}

function trackEntries(tracks: TrackView[], choose: (track: TrackView) => unknown): MenuEntry[] {
  return tracks.map((track) => ({
    title: nameOf(track, tracks, strings().languages),
    isChecked: track.isSelected,
    choose: () => choose(track),
  }))
}

function trackPages({ stream, announce }: Viewing): MenuPage[] {
  if (!stream) return []
  const { audio, subtitles, off } = strings()
  const texts = stream.getTextTracks()
  const showText = (track: TrackView | null): unknown => announce(chooseSubtitles(stream, track))
  const none = { title: off, isChecked: !texts.some(({ isSelected }) => isSelected), choose: () => showText(null) }
  return [
    { title: audio, entries: trackEntries(stream.getAudioTracks(), (track) => announce(chooseAudio(stream, track))) },
    { title: subtitles, entries: [none, ...trackEntries(texts, showText)] },
  ]
}

export function optionsPage(viewing: Viewing): MenuPage {
  const { menu, inset, previous, tune, swap, openModuleMenu } = viewing
  const text = strings()
  const leadTo = (page: MenuPage): MenuEntry | false =>
    page.entries.length > 0 && {
      title: page.title,
      detail: page.entries.find(({ isChecked }) => isChecked)?.title,
      choose: () => menu.push(page),
    }
  const entries = [
    inset.channel && { title: text.swap, choose: swap },
    inset.channel && { title: text.closeInset, choose: () => inset.close() },
    ...[...trackPages(viewing), insetPage(viewing), channelsPage(viewing)].map(leadTo),
    previous && { title: text.lastChannel, detail: previous.name, choose: () => tune(previous) },
    { title: text.module, choose: openModuleMenu },
  ]
  return { title: text.options, entries: entries.filter((entry) => !!entry) }
}
