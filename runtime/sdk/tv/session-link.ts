// Which of the core's sessions a TVTuner stands for.

import type { AlertView } from '../../protocol/alerts.ts'
import { Emitter } from '../../protocol/calls.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import type { NowNext } from '../../protocol/guide.ts'
import type { PlaybackEvents } from '../../protocol/playback.ts'
import type { SessionView, Unavailable } from '../../protocol/viewing.ts'
import { core, timers } from '../connection.ts'

export type Target = { channel: string } | { tuning: Tuning; serviceId?: number }

/** The session on the screen, which is never over. */
const SCREEN = 0
const NOT_RECEIVING: (Unavailable | null)[] = ['weak-signal', 'no-tuner']

const linked = new Set<SessionLink>()
/** Whether this app has tuned the screen's session, and has not stopped it since. */
let holdsScreen = false
let alert: AlertView | null = null

function isStopped({ channel, tuning, recording }: SessionView): boolean {
  return !channel && !tuning && recording === undefined
}

export function isOver(view: SessionView): boolean {
  return view.id !== SCREEN && isStopped(view)
}

async function retune(session: number, target: Target): Promise<SessionView> {
  const heldScreen = holdsScreen
  // Before the answer, so that of two calls made together only one takes the screen.
  holdsScreen ||= session === SCREEN
  try {
    return await ('channel' in target
      ? core.call('sessions.tune', { ...target, session })
      : core.call('sessions.tuneTo', { ...target, session }))
  } catch (error) {
    if (session === SCREEN) holdsScreen = heldScreen
    throw error
  }
}

/** An app's first session is the one on the screen. */
export function openSession(target: Target): Promise<SessionView> {
  return holdsScreen ? core.call('sessions.open', target) : retune(SCREEN, target)
}

export function takeSession(view: SessionView): void {
  for (const link of [...linked]) if (link.session === view.id) link.take(view)
}

export function takePlayback(view: PlaybackEvents['playback']): void {
  for (const link of [...linked]) if (link.session === view.session) link.announcePlayback(view)
}

export function takePrograms(channel: string, nowNext: NowNext): void {
  for (const link of linked) if (link.view?.channel?.id === channel) link.announce(nowNext)
}

export function currentAlert(): AlertView | null {
  return alert
}

export function takeAlert(view: AlertView | null): void {
  alert = view
  for (const link of [...linked]) link.announceAlert()
}

interface LinkEvents extends PlaybackEvents {
  changed: null
  programs: NowNext
  alert: AlertView | null
}

export class SessionLink extends Emitter<LinkEvents> {
  view: SessionView | undefined
  #opening: Promise<unknown> | undefined
  /** The core tells only of changes, but whoever tunes in is sent the table that is on air. */
  #areProgramsDue = false
  #announcedAlert: AlertView | null = null

  /** Undefined while it has none. */
  get session(): number | undefined {
    return linked.has(this) ? this.view?.id : undefined
  }

  get isStreaming(): boolean {
    return this.view !== undefined && !isStopped(this.view)
  }

  take(view: SessionView): void {
    if (this.view && this.view.channel?.id !== view.channel?.id) this.#areProgramsDue = true
    this.view = view
    if (isOver(view)) linked.delete(this)
    else linked.add(this)
    this.emit('changed', null)
    this.#fetchPrograms()
    // An alert that began before the app had this tuner is told once the app has had its turn to listen.
    if (alert !== this.#announcedAlert) timers.after(0, () => this.announceAlert())
  }

  announceAlert(): void {
    if (alert !== this.#announcedAlert) this.emit('alert', (this.#announcedAlert = alert))
  }

  announcePlayback(view: PlaybackEvents['playback']): void {
    this.emit('playback', view)
  }

  announce(nowNext: NowNext): void {
    this.#areProgramsDue = false
    if (nowNext.now || nowNext.next) this.emit('programs', nowNext)
  }

  /** Takes the answer to a request to tune. */
  takeTuned(view: SessionView): void {
    this.#areProgramsDue = true
    this.take(view)
  }

  /** Without a session, it opens one. */
  async tune(target: Target): Promise<void> {
    while (this.#opening) await this.#opening
    const { session } = this
    if (session !== undefined) return this.takeTuned(await retune(session, target))
    const opened = openSession(target).then((view) => this.takeTuned(view))
    this.#opening = Promise.allSettled([opened]).then(() => (this.#opening = undefined))
    await opened
  }

  async stop(): Promise<void> {
    while (this.#opening) await this.#opening
    const { session } = this
    if (session === undefined) return
    if (session === SCREEN) holdsScreen = false
    await core.call('sessions.stop', { session })
  }

  /** Stops following its session. */
  unlink(): void {
    linked.delete(this)
  }

  #fetchPrograms(): void {
    const channel = this.view?.channel?.id
    // By the lock and not the picture, since a channel with no PMT stays 'tuning'.
    const isReceiving = this.view?.signalStrength && !NOT_RECEIVING.includes(this.view.unavailable)
    if (!this.#areProgramsDue || !channel || !isReceiving) return
    this.#areProgramsDue = false
    // It fails only if the channel has gone meanwhile, and then there is nothing to tell.
    void Promise.allSettled([core.call('programs.nowNext', { channel })]).then(([result]) => {
      if (result.status === 'fulfilled' && this.view?.channel?.id === channel) this.announce(result.value)
    })
  }
}
