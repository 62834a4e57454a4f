import { LIVE_TV_ID, type KeyEvent } from '../../protocol/apps.ts'
import { POWER_KEY } from '../../protocol/power.ts'
import type { Client, Clients } from '../clients/clients.ts'
import type { Port } from '../port.ts'

const FIRST_REPEAT_MS = 400
const REPEAT_MS = 100
const LONG_PRESS_MS = 800
/** A key held for longer is stuck, or its release was lost. */
const MAX_HOLD_MS = 30_000
const MAX_OPEN_OFFERS = 64

const ANSWER_KEYS = /^(Arrow|Enter$|GoBack$)/
const PROMPT_KEYS = /^(Arrow|Enter$|GoBack$|\d$|Digit#)/
const VOLUME_KEYS = ['AudioVolumeUp', 'AudioVolumeDown', 'AudioVolumeMute']
/** The keys that mean the same whatever is on the screen. Arrows and digits do not, so they stay with the app. */
const LIVE_TV_KEYS = new Set([
  ...VOLUME_KEYS,
  'ChannelUp',
  'ChannelDown',
  'MediaLast',
  'MediaAudioTrack',
  'MediaPlay',
  'MediaPause',
  'MediaPlayPause',
  'MediaStop',
  'MediaRewind',
  'MediaFastForward',
  'MediaRecord',
  'Subtitle',
  'ClosedCaptionToggle',
])

/** They put a broadcast app away, and it has no say in that. */
const LEAVING_KEYS = ['ChannelUp', 'ChannelDown', 'MediaLast', 'TV']

/** What keys do beside going to an app. */
export interface KeyActions {
  /** Says whether the key is one that opens a system app. */
  openByKey(key: string): boolean
  /** Says whether the red button has started an app that is yet to arrive. It may also bring one to the front. */
  pressRed(): boolean
  showLiveTv(): void
  dismissBroadcastApp(): void
}

/** Takes keys to the app in front, repeats those that are held, and lets live TV have what the app leaves. */
export class Keys {
  /** For each app that listens, the keys that it has yet to answer for. It can pass on no others. */
  readonly #offers = new WeakMap<Client, Map<number, KeyEvent>>()
  #held: { key: string; cancel(): void } | undefined
  /** The last repeat has yet to reach the screen. Further ones are dropped, so that a release stops things at once. */
  #isBehind = false

  constructor(
    private readonly port: Port,
    private readonly clients: Clients,
    private readonly actions: KeyActions,
  ) {
    const isForApps = (key: string): boolean => key !== POWER_KEY && !clients.isStandby
    clients.on('standby', () => this.#release())
    port.on('remote.key', ({ key }) => isForApps(key) && this.#press(key))
    port.on('remote.down', ({ key }) => {
      if (!isForApps(key) || this.#held?.key === key) return
      const target = key === 'GoBack' && clients.interruption.dismiss ? undefined : clients.front
      this.#press(key)
      this.#repeat(key, target, FIRST_REPEAT_MS, FIRST_REPEAT_MS)
    })
    port.on('remote.up', ({ key }) => {
      if (this.#held?.key === key) this.#release()
    })
  }

  listen(id: number): void {
    const client = this.clients.get(id)
    if (client && !this.#offers.has(client)) this.#offers.set(client, new Map())
  }

  isListening(app: Client): boolean {
    return this.#offers.has(app)
  }

  answer(id: number, offer: number, isHandled: boolean): void {
    const client = this.clients.get(id)
    const offers = client && this.#offers.get(client)
    const event = offers?.get(offer)
    offers?.delete(offer)
    if (event && !isHandled && !this.clients.isStandby && client === this.clients.front) this.#passOn(event)
  }

  #press(key: string): void {
    this.#release()
    const { interruption, isAsking } = this.clients
    if (key === 'GoBack' && interruption.dismiss) return interruption.dismiss()
    if (!interruption.hasScreen && this.actions.openByKey(key)) return
    const isWatching = this.clients.front === this.clients.liveTv && !interruption.hasScreen && !isAsking
    if (key === 'ColorF0Red' && isWatching && this.actions.pressRed()) return
    const { front } = this.clients
    if (front) this.#deliver(front, { key, isRepeat: false, isLongPress: false })
  }

  /** A hold ends with the app that it began in, so that the key that launches an app does not go on to work it. */
  #repeat(key: string, target: Client | undefined, delayMs: number, heldMs: number): void {
    const cancel = this.port.after(delayMs, () => {
      if (!target || target !== this.clients.front || heldMs > MAX_HOLD_MS) return this.#release()
      const isLongPress = heldMs === LONG_PRESS_MS
      if (isLongPress || !this.#isBehind) this.#deliverRepeat(target, { key, isRepeat: true, isLongPress })
      this.#repeat(key, target, REPEAT_MS, heldMs + REPEAT_MS)
    })
    this.#held = { key, cancel }
  }

  #deliverRepeat(app: Client, event: KeyEvent): void {
    this.#deliver(app, event)
    this.#isBehind = true
    const ids = [app.id, LIVE_TV_ID]
    this.port.detach(this.port.call('apps.catchUp', { ids }).finally(() => (this.#isBehind = false)))
  }

  #release(): void {
    this.#held?.cancel()
    this.#held = undefined
  }

  #deliver(app: Client, event: KeyEvent): void {
    if (this.clients.interruption.hasScreen) {
      if (VOLUME_KEYS.includes(event.key)) this.#giveToLiveTv(event)
      return
    }
    if (this.clients.isAsking && ANSWER_KEYS.test(event.key)) return this.#giveToLiveTv(event)
    const { prompt } = this.clients
    if (prompt && PROMPT_KEYS.test(event.key)) {
      // A key that was held before the question came must not answer it.
      if (!event.isRepeat) this.clients.send(prompt.client, 'key', event)
      return
    }
    const isBroadcast = app === this.clients.broadcastApp
    const isBack = isBroadcast && event.key === 'GoBack'
    const isOverBroadcastApp = isBroadcast || (app.role === 'live-tv' && this.clients.broadcastApp !== undefined)
    if (isOverBroadcastApp && event.key === 'GoBack' && event.isLongPress) return this.actions.dismissBroadcastApp()
    if (isBroadcast && LEAVING_KEYS.includes(event.key)) this.actions.showLiveTv()
    if (isBroadcast && [...LEAVING_KEYS, ...VOLUME_KEYS].includes(event.key)) return this.#giveToLiveTv(event)
    const isOffered = isBack || (app.role !== 'live-tv' && LIVE_TV_KEYS.has(event.key))
    if (!isOffered) return this.clients.send(app.client, 'key', event)
    const offers = this.#offers.get(app)
    if (!offers || offers.size >= MAX_OPEN_OFFERS) return this.#passOn(event)
    const offer = this.port.newId()
    offers.set(offer, event)
    this.clients.send(app.client, 'key', { ...event, offer })
  }

  /** A key that the app in front was offered, and has not taken. */
  #passOn(event: KeyEvent): void {
    if (event.key === 'GoBack') this.actions.showLiveTv()
    else this.#giveToLiveTv(event)
  }

  #giveToLiveTv(event: KeyEvent): void {
    if (this.clients.takeLeftKey(event)) return
    const { liveTv } = this.clients
    if (liveTv) this.clients.send(liveTv.client, 'key', event)
  }
}
