import type { SessionView, Unavailable } from '../../protocol/viewing.ts'
import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import { viewOf, type ChannelList } from '../channels/channel-list.ts'
import type { Port } from '../port.ts'
import type { Arbiter } from '../resources/arbiter.ts'
import { EXPLANATIONS } from './availability.ts'
import { Playing } from './playing.ts'
import type { Preferences } from './preferences.ts'

const PICTURE_TIMEOUT_MS = 12_000
const WORTH_WAITING: (Unavailable | null)[] = ['tuning', 'buffering']
/** A frozen picture would pass for a working one. */
const BLANKED: (Unavailable | null)[] = ['weak-signal', 'scrambled', 'off-air']

type State =
  | { is: 'stopped' }
  | { is: 'waiting'; channel: Channel }
  /** `reception` counts along the channel's frequencies; `failures` are those tried since one last worked. */
  | { is: 'playing'; channel: Channel; playing: Playing; reception: number; failures: number }

/** A viewing session: a decoder, and the channel that it shows. */
export class Session extends Emitter<{ changed: SessionView }> {
  #state: State = { is: 'stopped' }
  #published = ''
  #isBlank = false

  constructor(
    private readonly port: Port,
    private readonly arbiter: Arbiter,
    channels: ChannelList,
    private readonly preferences: Preferences,
    /** Also the number of its decoder and its video plane. */
    readonly id: number,
  ) {
    super()
    channels.on('changed', () => {
      if (this.#state.is === 'stopped') return
      this.#state.channel = channels.find(this.#state.channel.id) ?? this.#state.channel
      this.#publish()
    })
    arbiter.on('released', () => {
      if (this.#state.is === 'waiting') this.#play(this.#state.channel)
    })
    port.on('drivers.restarted', () => (this.#isBlank = false))
  }

  get channel(): Channel | undefined {
    return this.#state.is === 'stopped' ? undefined : this.#state.channel
  }

  /** The parser's route for the multiplex being watched. */
  get route(): number | undefined {
    return this.#state.is === 'playing' ? this.#state.playing.lease.receiver.route : undefined
  }

  get view(): SessionView {
    const state = this.#state
    const playing = state.is === 'playing' ? state.playing : undefined
    return {
      id: this.id,
      channel: state.is === 'stopped' ? null : viewOf(state.channel),
      unavailable: state.is === 'waiting' ? 'no-tuner' : (playing?.unavailable ?? null),
      signalStrength: playing?.lease.receiver.signal.strength ?? 0,
      tracks: playing?.tracks ?? [],
    }
  }

  tune(channel: Channel): void {
    if (channel.id !== this.channel?.id || this.view.unavailable === 'weak-signal') this.#play(channel)
  }

  selectTrack(id: string | null): void {
    if (this.#state.is !== 'playing') throw new NamedError('InvalidStateError', 'No channel is playing')
    this.#state.playing.select(id)
  }

  stop(): void {
    this.#halt()
    this.#publish()
  }

  awaitPicture(): Promise<void> {
    const awaited = this.channel
    return new Promise((resolve, reject) => {
      const settle = (isLastChance: boolean): void => {
        const { channel, unavailable } = this.view
        const isSameChannel = channel !== null && channel.id === awaited?.id
        if (isSameChannel && WORTH_WAITING.includes(unavailable) && !isLastChance) return
        for (const cancel of cancellers) cancel()
        if (!isSameChannel) reject(new NamedError('AbortError', 'The channel was changed before it had a picture'))
        else if (!unavailable || unavailable === 'audio-only') resolve()
        else
          reject(
            new NamedError(
              'NotReadableError',
              `No picture on ${channel.name} (${unavailable}): ${EXPLANATIONS[unavailable]}`,
            ),
          )
      }
      const cancellers = [
        this.on('changed', () => settle(false)),
        this.port.after(PICTURE_TIMEOUT_MS, () => settle(true)),
      ]
      settle(false)
    })
  }

  #halt(): void {
    const state = this.#state
    this.#state = { is: 'stopped' }
    if (state.is === 'playing') state.playing.stop()
  }

  #play(channel: Channel, reception = 0, failures = 0): void {
    this.#halt()
    const tuning = channel.receptions[reception % channel.receptions.length]
    const lease = tuning && this.arbiter.acquire(tuning)
    const playing = lease && new Playing(this.port, this.id, channel, lease, this.preferences, () => this.#review())
    this.#state = playing ? { is: 'playing', channel, playing, reception, failures } : { is: 'waiting', channel }
    this.#review()
  }

  #review(): void {
    const state = this.#state
    if (state.is !== 'playing') return this.#publish()
    const { unavailable } = state.playing
    if (!unavailable || unavailable === 'audio-only') state.failures = 0
    const frequencies = state.channel.receptions.length
    if (unavailable !== 'weak-signal' || frequencies < 2 || state.failures >= frequencies) return this.#publish()
    // When each of several frequencies has failed it goes back to the best, and waits there.
    const failures = state.failures + 1
    this.#play(state.channel, failures < frequencies ? state.reception + 1 : 0, failures)
  }

  #publish(): void {
    const view = this.view
    const blank = BLANKED.includes(view.unavailable)
    if (blank !== this.#isBlank) this.port.tell('plane.set', { plane: this.id, blank })
    this.#isBlank = blank
    const json = JSON.stringify(view)
    if (json === this.#published) return
    this.#published = json
    this.emit('changed', view)
  }
}
