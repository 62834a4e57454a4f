import type { AlertView } from '../../protocol/alerts.ts'
import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Basis } from '../basis.ts'
import { viewOf } from '../channels/channel-list.ts'
import { PRIORITY, type Alert } from './alert.ts'
import type { Diversion } from './diversion.ts'

/** Ids come round again, so one that has not been heard for this long is news. */
const MEMORY_MS = 3_600_000
const MAX_REMEMBERED = 256

/** Shows one alert at a time, and each once. */
export class Presenter extends Emitter<{ urgent: null; ended: null }> {
  view: AlertView | null = null
  #alert: Alert | undefined
  #cancelEnd: (() => void) | undefined
  /** When each alert that has been shown was last heard, longest ago first. */
  readonly #heardMs = new Map<string, number>()

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'channels' | 'clients'>,
    private readonly diversion: Diversion,
  ) {
    super()
    basis.channels.on('changed', () => this.#publish())
    basis.clients.on('standby', () => this.view && this.#present())
  }

  /** Replaces the alert on the screen, unless this one has been shown. Returns whether it is on the screen. */
  offer(alert: Alert): boolean {
    const nowMs = this.basis.port.monotonicMs
    const isNews = nowMs - (this.#heardMs.get(alert.id) ?? -Infinity) > MEMORY_MS
    this.#heardMs.delete(alert.id)
    this.#heardMs.set(alert.id, nowMs)
    for (const id of [...this.#heardMs.keys()].slice(0, -MAX_REMEMBERED)) this.#heardMs.delete(id)
    const shown = this.#alert?.id === alert.id ? this.#alert : undefined
    if (!shown) {
      if (!isNews) return false
      this.endAfter(undefined)
    }
    this.#alert = alert
    this.#publish()
    if (alert.isUrgent && !shown?.isUrgent) this.emit('urgent', null)
    return true
  }

  /** Undefined leaves the alert up until something ends it. */
  endAfter(delayMs: number | undefined): void {
    this.#cancelEnd?.()
    this.#cancelEnd = delayMs === undefined ? undefined : this.basis.port.after(delayMs, () => this.#end())
  }

  /** Ends that alert, and takes its next start as news. */
  withdraw(id: string): void {
    this.#heardMs.delete(id)
    if (id === this.#alert?.id) this.#end()
  }

  dismiss(): void {
    if (this.view?.isDismissible === false)
      throw new NamedError('InvalidStateError', 'An alert of the maximum priority cannot be dismissed')
    this.#end()
  }

  #end(): void {
    this.endAfter(undefined)
    this.#alert = undefined
    this.#publish()
    this.emit('ended', null)
  }

  #publish(): void {
    const alert = this.#alert
    const details = alert?.findDetails()
    const view: AlertView | null = alert
      ? {
          id: alert.id,
          eventCode: alert.eventCode,
          priority: alert.priority,
          title: alert.title,
          text: alert.text,
          regions: alert.regions,
          channel: details ? viewOf(details) : null,
          isDismissible: alert.priority <= PRIORITY.high,
        }
      : null
    if (JSON.stringify(view) === JSON.stringify(this.view)) return
    this.view = view
    this.#present()
    this.basis.clients.broadcast('tv', 'alert', view)
  }

  /** In standby an alert waits unseen, in case the TV is switched on before its end. */
  #present(): void {
    const { port, clients } = this.basis
    const view = clients.isStandby ? null : this.view
    const diverted = view && this.#alert?.retunes ? this.#alert.findDetails() : undefined
    port.tell('screen.showAlert', { alert: view })
    clients.interrupt({ hasScreen: Boolean(diverted), dismiss: view?.isDismissible ? () => this.#end() : undefined })
    this.diversion.divertTo(diverted)
  }
}
