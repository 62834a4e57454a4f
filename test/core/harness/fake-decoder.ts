import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'
import type { DecoderSetup, DecoderStatus, StreamState } from '../../../runtime/protocol/drivers.ts'
import type { Tell } from './fake-host.ts'
import type { FakeTuners } from './fake-tuners.ts'
import type { VirtualTime } from './virtual-time.ts'

const KEY_FRAME_MS = 500
const CODECS = ['h264', 'mp2']

/** A decoder with its demux routes, plane and speaker. It plays only what is really routed to it. */
export class FakeDecoder {
  setup: DecoderSetup | undefined
  plane: object = {}
  sound: object = {}
  /** PIDs that the tables list, but on which nothing is sent. */
  readonly silentPids = new Set<number>()
  readonly routes = new Map<number, { tuner?: number; pids: number[] }>()
  readonly standbys = new Map<number, { tuner?: number; pids: number[] }>()
  #tag = 0

  constructor(
    private readonly tuners: FakeTuners,
    private readonly time: VirtualTime,
    private readonly tell: Tell,
  ) {}

  readonly handlers = {
    'demux.open': ({ route, pids, sink, ...source }) =>
      void (sink === 'standby' ? this.standbys : this.routes).set(route, {
        tuner: 'tuner' in source ? source.tuner : undefined,
        pids,
      }),
    'demux.setPids': ({ route, pids }) => {
      const open = this.routes.get(route)
      if (!open) throw new Error('There is no such route')
      open.pids = pids
    },
    'demux.close': ({ route }) => void (this.routes.delete(route) || this.standbys.delete(route)),
    'decoder.start': (setup) => {
      this.#tag = setup.tag ?? 0
      return this.#take(setup)
    },
    'decoder.update': (setup) => this.#take(setup),
    'decoder.stop': () => void (this.setup = undefined),
    'plane.set': ({ plane: _, ...change }) => void Object.assign(this.plane, change),
    'subtitles.start': () => {},
    'subtitles.stop': () => {},
    'subtitles.place': () => {},
    'subtitles.awaitServices': () => [],
    'audio.set': (change) => void Object.assign(this.sound, change),
  } satisfies Partial<Handlers<HostMethods>>

  /** Tells the core how the streams are doing now. */
  report(): void {
    if (this.setup) this.tell('decoder.changed', this.#status())
  }

  reset(): void {
    this.setup = undefined
    this.plane = {}
    this.sound = {}
    this.routes.clear()
    this.standbys.clear()
  }

  #take(setup: DecoderSetup): DecoderStatus {
    this.setup = setup
    this.time.after(KEY_FRAME_MS, () => this.setup === setup && this.report())
    return this.#status()
  }

  #stateOf(stream: DecoderSetup['video']): StreamState {
    if (!stream) return 'none'
    if (!CODECS.includes(stream.codec)) return 'unsupported'
    if (this.silentPids.has(stream.pid)) return 'starved'
    const route = [...this.routes.values()].find(({ pids }) => pids.includes(stream.pid))
    return route && (route.tuner === undefined || this.tuners.received(route.tuner)) ? 'playing' : 'waiting'
  }

  #status(): DecoderStatus {
    const states = { video: this.#stateOf(this.setup?.video), audio: this.#stateOf(this.setup?.audio) }
    const picture = { width: 0, height: 0, pictures: 0, latePictures: 0, deinterlaced: false, pts: null }
    return { decoder: 0, tag: this.#tag, ...states, ...picture }
  }
}
