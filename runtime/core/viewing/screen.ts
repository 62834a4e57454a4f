import { NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { HostEvents } from '../../protocol/core.ts'
import type { Hardware, Rectangle } from '../../protocol/drivers.ts'
import type { ChannelList } from '../channels/channel-list.ts'
import type { Port } from '../port.ts'
import type { Arbiter } from '../resources/arbiter.ts'
import type { SettingsStore } from '../settings.ts'
import type { Preferences } from './preferences.ts'
import { Session } from './session.ts'

export type VideoView = HostEvents['client.videoPlaced']['views'][number]

function isWatchable(channel: Channel): boolean {
  return !channel.usesCa && channel.programme?.tracks.some((track) => track.kind === 'video') === true
}

/** The main picture. It belongs to the screen, not to an app, so it plays on when an app ends. */
export class Screen {
  readonly session: Session
  #area: Rectangle

  constructor(
    private readonly port: Port,
    private readonly hardware: Hardware,
    arbiter: Arbiter,
    private readonly channels: ChannelList,
    private readonly settings: SettingsStore,
    preferences: Preferences,
  ) {
    this.session = new Session(port, arbiter, channels, preferences, 0)
    this.#area = this.#fullScreen()
    port.on('drivers.restarted', () => this.#movePlane())
  }

  getSession(id: number): Session {
    if (id !== this.session.id) throw new NamedError('NotFoundError', 'There is no such session')
    return this.session
  }

  watch(channel: Channel): void {
    this.session.tune(channel)
    this.settings.set('lastChannel', channel.id)
  }

  /** Shows the last channel watched, or else the first listed one that is likely to have a picture. */
  resume(): void {
    const listed = this.channels.all.filter(({ isHidden }) => !isHidden)
    const channel = this.channels.find(this.settings.get('lastChannel')) ?? listed.find(isWatchable) ?? listed[0]
    if (channel) this.watch(channel)
    else this.session.stop()
  }

  /** Puts the picture where the foreground app has a view for it, and otherwise on the whole screen. */
  place(views: VideoView[]): void {
    const area = views.find(({ session }) => session === this.session.id)?.area ?? this.#fullScreen()
    if (JSON.stringify(area) === JSON.stringify(this.#area)) return
    this.#area = area
    this.#movePlane()
  }

  #fullScreen(): Rectangle {
    return { x: 0, y: 0, ...this.hardware.display }
  }

  #movePlane(): void {
    this.port.tell('plane.set', { plane: this.session.id, ...this.#area })
    this.port.tell('subtitles.place', this.#area)
  }
}
