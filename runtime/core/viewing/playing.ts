import type { Unavailable } from '../../protocol/viewing.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { DecoderSetup, DecoderStatus } from '../../protocol/drivers.ts'
import type { Programme } from '../../protocol/multiplex.ts'
import type { Port } from '../port.ts'
import type { Lease } from '../resources/arbiter.ts'
import { whyUnavailable } from './availability.ts'

const OVERDUE_MS = 4000

type Streams = Pick<DecoderSetup, 'pcrPid' | 'video' | 'audio'>

/** Stays with the streams being played for as long as the programme has them. */
function chooseStreams(programme: Programme | undefined, playing: Streams): Streams {
  const choose = (kind: 'video' | 'audio'): Streams['video'] => {
    const tracks = programme?.tracks.filter((track) => track.kind === kind) ?? []
    const track = tracks.find(({ pid }) => pid === playing[kind]?.pid) ?? tracks[0]
    return track?.codec ? { pid: track.pid, codec: track.codec } : undefined
  }
  return { pcrPid: programme?.pcrPid, video: choose('video'), audio: choose('audio') }
}

function pidsOf({ pcrPid, video, audio }: Streams): number[] {
  return [pcrPid, video?.pid, audio?.pid].filter((pid) => pid !== undefined)
}

/** One channel on one decoder, from a tune until the next. */
export class Playing {
  #streams: Streams
  #route = 0
  #status: Pick<DecoderStatus, 'video' | 'audio'> = { video: 'waiting', audio: 'waiting' }
  #isOverdue = false
  #cancelOverdue: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly decoder: number,
    private readonly channel: Channel,
    readonly lease: Lease,
    private readonly changed: () => void,
  ) {
    this.#streams = chooseStreams(this.#signalledProgramme() ?? channel.programme, {})
    this.#subscriptions = [
      lease.receiver.on('signal', () => {
        this.#timeFirstPicture()
        changed()
      }),
      lease.receiver.on('multiplex', () => this.#followProgramme()),
      port.on('decoder.changed', (status) => {
        if (status.tag !== this.#route) return
        this.#status = status
        changed()
      }),
      port.on('drivers.restarted', () => this.#start()),
    ]
    this.#start()
  }

  get unavailable(): Unavailable | null {
    const { signal, multiplex } = this.lease.receiver
    const scrambledPids = multiplex?.scrambledPids ?? []
    return whyUnavailable({
      signal,
      scrambledPids,
      streams: this.#streams,
      decoder: this.#status,
      isOverdue: this.#isOverdue,
    })
  }

  stop(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#cancelOverdue?.()
    this.port.tell('demux.close', { route: this.#route })
    this.port.tell('decoder.stop', { decoder: this.decoder })
    this.lease.release()
  }

  /** The decoder starts before the tuner has locked, so that the first key frame is not missed. */
  #start(): void {
    const { decoder } = this
    const route = (this.#route = this.port.newId())
    this.#status = { video: 'waiting', audio: 'waiting' }
    this.port.tell('decoder.start', { decoder, tag: route, ...this.#streams })
    this.port.tell('demux.open', {
      route,
      tuner: this.lease.receiver.tuner,
      pids: pidsOf(this.#streams),
      sink: 'decoder',
      decoder,
    })
    this.#timeFirstPicture()
  }

  #timeFirstPicture(): void {
    if (this.lease.receiver.signal.state === 'locked') {
      this.#cancelOverdue ??= this.port.after(OVERDUE_MS, () => {
        this.#isOverdue = true
        this.changed()
      })
    } else {
      this.#cancelOverdue?.()
      this.#cancelOverdue = undefined
      this.#isOverdue = false
    }
  }

  #signalledProgramme(): Programme | undefined {
    return this.lease.receiver.multiplex?.services.find(({ serviceId }) => serviceId === this.channel.serviceId)
      ?.programme
  }

  #followProgramme(): void {
    const programme = this.#signalledProgramme()
    const streams = programme ? chooseStreams(programme, this.#streams) : this.#streams
    if (JSON.stringify(streams) !== JSON.stringify(this.#streams)) {
      this.#streams = streams
      this.port.tell('decoder.update', { decoder: this.decoder, ...streams })
      this.port.tell('demux.setPids', { route: this.#route, pids: pidsOf(streams) })
    }
    this.changed()
  }
}
