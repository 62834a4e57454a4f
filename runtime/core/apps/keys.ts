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
    /** Says whether the key is one that opens a system app. */
    private readonly openByKey: (key: string) => boolean,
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

  answer(id: number, offer: number, isHandled: boolean): void {
    const client = this.clients.get(id)
    const offers = client && this.#offers.get(client)
    const event = offers?.get(offer)
    offers?.delete(offer)
    if (event && !isHandled && !this.clients.isStandby && client === this.clients.front) this.#giveToLiveTv(event)
  }

  #press(key: string): void {
    this.#release()
    const { front, interruption } = this.clients
    if (key === 'GoBack' && interruption.dismiss) return interruption.dismiss()
    if (!interruption.hasScreen && this.openByKey(key)) return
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
    if (app.role === 'live-tv' || !LIVE_TV_KEYS.has(event.key)) return this.clients.send(app.client, 'key', event)
    const offers = this.#offers.get(app)
    if (!offers || offers.size >= MAX_OPEN_OFFERS) return this.#giveToLiveTv(event)
    const offer = this.port.newId()
    offers.set(offer, event)
    this.clients.send(app.client, 'key', { ...event, offer })
  }

  #giveToLiveTv(event: KeyEvent): void {
    const { liveTv } = this.clients
    if (liveTv) this.clients.send(liveTv.client, 'key', event)
  }
}
