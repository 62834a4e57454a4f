import type { Channel } from '../../protocol/channels.ts'
import type { Port } from '../port.ts'
import type { Lease } from '../resources/arbiter.ts'
import type { Vet } from '../viewing/availability.ts'

/**
 * A channel held ready: its multiplex is tuned, and the drivers keep its stream from a key frame on. They keep only what
 * parental control allows, since a decoder that starts later shows what was kept.
 */
export class Standby {
  #open: { route: number; streams: string } | undefined
  #isAllowed = false
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly channel: Channel,
    readonly lease: Lease,
    vet: Vet,
  ) {
    this.#subscriptions = [
      vet(channel, lease.receiver, (clearance) => {
        this.#isAllowed = clearance === 'allowed'
        this.#followProgramme()
      }),
      lease.receiver.on('multiplex', () => this.#followProgramme()),
      port.on('drivers.restarted', () => {
        this.#open = undefined
        this.#followProgramme()
      }),
    ]
  }

  stop(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#closeRoute()
    this.lease.release()
  }

  /** Every sound track is kept, whichever the viewer prefers. Radio has no key frames to wait for. */
  #followProgramme(): void {
    const { tuner, multiplex } = this.lease.receiver
    const service = multiplex?.services.find(({ serviceId }) => serviceId === this.channel.serviceId)
    const programme = service?.programme ?? this.channel.programme
    const videoPid = programme?.tracks.find(({ kind }) => kind === 'video')?.pid
    if (!this.#isAllowed || !programme || videoPid === undefined) return this.#closeRoute()
    const audioPids = programme.tracks.filter(({ kind }) => kind === 'audio').map(({ pid }) => pid)
    const pids = [programme.pcrPid, videoPid, ...audioPids].filter((pid) => pid !== undefined)
    if (pids.join() === this.#open?.streams) return
    this.#closeRoute()
    this.#open = { route: this.port.newId(), streams: pids.join() }
    this.port.tell('demux.open', { route: this.#open.route, tuner, pids, sink: 'standby', videoPid })
  }

  #closeRoute(): void {
    if (this.#open) this.port.tell('demux.close', { route: this.#open.route })
    this.#open = undefined
  }
}
