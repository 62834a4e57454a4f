// All that the core tells the drivers passes through here. When it fails, the main picture and the recordings are left
// running and the rest is undone. The next core asks for what it wants as at any boot, and is given what already runs.

import { Emitter, type ParamsOf } from '../../protocol/calls.ts'
import type { CoreDriverMethods } from '../../protocol/core.ts'
import type { DriverEvents, Hardware, TunerStatus } from '../../protocol/drivers.ts'
import { HANDOVER_MS, type Handover } from '../../protocol/handover.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { Tapes } from '../tapes/tapes.ts'
import { KeptPicture } from './kept-picture.ts'
import { KeptRecordings } from './kept-recordings.ts'

/** Short, as a picture that the new core does not start may be one that it would block. */
const PICTURE_HANDOVER_MS = 3000

type Method = keyof CoreDriverMethods
export type DriverCall = { [Name in Method]: { method: Name; params: ParamsOf<CoreDriverMethods[Name]> } }[Method]
type Tune = ParamsOf<CoreDriverMethods['tuner.tune']>

export class Steward extends Emitter<Pick<DriverEvents, 'tuner.changed' | 'decoder.changed'>> {
  readonly recordings: KeptRecordings
  readonly #picture: KeptPicture
  /** By tuner: what the drivers were told, and the tag that the core knows it by. */
  readonly #tunes = new Map<number, { tune: Tune; alias: Tune['tag']; isKept: boolean }>()
  readonly #routes = new Set<number>()
  readonly #timers: NodeJS.Timeout[] = []
  #lastId = 0
  #clockOffsetMs: number | undefined
  #hasCoreFailed = false

  constructor(
    private readonly drivers: Drivers,
    tapes: Tapes,
  ) {
    super()
    this.recordings = new KeptRecordings(tapes)
    this.#picture = new KeptPicture(drivers, (status) => this.emit('decoder.changed', status))
    drivers.on('tuner.changed', (status) => this.#tell(status))
    drivers.on('decoder.changed', (status) => this.emit('decoder.changed', status))
    drivers.on('restarted', () => {
      this.#tunes.clear()
      this.#routes.clear()
      this.#picture.forget()
    })
  }

  noteTime(tvTimeMs: number): void {
    this.#clockOffsetMs = tvTimeMs - Date.now()
  }

  call(call: DriverCall): Promise<unknown> {
    const { route = 0, tag = 0 } = call.params as { route?: number; tag?: number }
    this.#lastId = Math.max(this.#lastId, route, tag)
    const named = route ? { ...call, params: { ...call.params, route: this.#picture.routeOf(route) } } : call
    return this.#intercept(named as DriverCall) ?? this.drivers.call(named.method, named.params)
  }

  /** For a core that has failed. `stopWork` ends the host's part, but for the tapes that it is given. */
  async keep(
    { decoders, display, passthroughs = [] }: Hardware,
    stopWork: (spared: number[]) => Promise<void>,
  ): Promise<void> {
    const { drivers } = this
    this.#hasCoreFailed = true
    this.stop()
    this.recordings.keep()
    this.#picture.keep()
    const [picture, recordings] = [this.#picture.kept, this.recordings.kept]
    for (const entry of this.#tunes.values()) entry.isKept = true
    const needed = [picture, ...recordings].map((user) => user?.tuner)
    const planes = Array.from({ length: decoders }, (_, plane) => plane)
    const routes = [...this.#routes].filter((route) => route !== picture?.route)
    this.#routes.clear()
    await Promise.allSettled([
      stopWork(recordings.map(({ tape }) => tape.id)),
      drivers.call('audio.set', { decoder: 0 }),
      ...routes.map((route) => drivers.call('demux.close', { route })),
      ...[...this.#tunes.keys()].filter((tuner) => !needed.includes(tuner)).map((tuner) => this.#release(tuner)),
      ...planes
        .filter((plane) => plane !== picture?.decoder)
        .map((decoder) => drivers.call('decoder.stop', { decoder })),
      ...(passthroughs.length ? planes.map((plane) => drivers.call('passthrough.hide', { plane })) : []),
      ...planes.map((plane) => drivers.call('plane.set', { plane, x: 0, y: 0, ...display, blank: false })),
    ])
  }

  /** For a core that boots. What it does not ask for in time is ended. */
  handOver(): Handover | undefined {
    if (!this.#hasCoreFailed) return undefined
    const recordings = this.recordings.kept
    this.#timers.push(
      setTimeout(() => this.#picture.drop(), PICTURE_HANDOVER_MS),
      setTimeout(() => this.#dropTheRest(), HANDOVER_MS),
    )
    return {
      lastId: this.#lastId,
      tuners: [...this.#tunes.values()].map(({ tune: { tuner, deliverySystem, frequencyHz } }) => ({
        tuner,
        deliverySystem,
        frequencyHz,
        isRecording: recordings.some((start) => start.tuner === tuner),
      })),
      recordings: recordings.map(({ tape }) => tape.id),
      clockOffsetMs: this.#clockOffsetMs,
    }
  }

  stop(): void {
    this.#timers.splice(0).forEach(clearTimeout)
  }

  /** Undefined for a call that goes to the drivers as it is. */
  #intercept({ method, params }: DriverCall): Promise<unknown> | undefined {
    if (method === 'tuner.tune') return this.#tune(params)
    if (method === 'tuner.release') return this.#release(params.tuner)
    if (method === 'decoder.start' && !this.#picture.start(params)) return this.drivers.call('decoder.status', params)
    if (method === 'decoder.update') this.#picture.update(params)
    else if (method === 'decoder.stop') this.#picture.stop(params.decoder)
    else if (method === 'passthrough.show') this.#picture.stop(params.plane)
    else if (method === 'demux.close') {
      this.#routes.delete(params.route)
      this.#picture.close(params.route)
    } else if (method === 'demux.open') {
      const adoption = this.#picture.open(params)
      this.#routes.add(this.#picture.routeOf(params.route))
      return adoption
    }
    return undefined
  }

  async #tune(tune: Tune): Promise<null> {
    const { tuner, tag } = tune
    const entry = this.#tunes.get(tuner)
    if (entry?.isKept && JSON.stringify({ ...entry.tune, tag }) === JSON.stringify(tune)) {
      Object.assign(entry, { alias: tag, isKept: false })
      const status = await this.drivers.call('tuner.status', { tuner })
      if (entry !== this.#tunes.get(tuner)) return null
      if (status.state !== 'idle' && status.state !== 'absent') {
        this.#tell(status)
        return null
      }
    }
    this.#dropUsersOf(tuner)
    this.#tunes.set(tuner, { tune, alias: tag, isKept: false })
    return this.drivers.call('tuner.tune', tune)
  }

  #release(tuner: number): Promise<null> {
    this.#dropUsersOf(tuner)
    this.#tunes.delete(tuner)
    return this.drivers.call('tuner.release', { tuner })
  }

  #dropUsersOf(tuner: number): void {
    if (this.#picture.kept?.tuner === tuner) this.#picture.drop()
    this.recordings.drop((start) => start.tuner === tuner)
  }

  #dropTheRest(): void {
    this.recordings.drop(() => true)
    for (const [tuner, { isKept }] of this.#tunes) if (isKept) void Promise.allSettled([this.#release(tuner)])
  }

  #tell(status: TunerStatus): void {
    const entry = this.#tunes.get(status.tuner)
    this.emit('tuner.changed', status.tag === entry?.tune.tag ? { ...status, tag: entry.alias ?? 0 } : status)
  }
}
