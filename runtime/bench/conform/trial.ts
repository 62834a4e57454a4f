// One rule's dealings with a daemon. Every wait has an end, and what the rule took is given back.

import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { DriverError, DriverLink, type DriverAddress } from '../../host/drivers/link.ts'
import type { ParamsOf, ResultOf } from '../../protocol/calls.ts'
import { DRIVER_ERRORS, type DriverEvents, type DriverMethods } from '../../protocol/drivers.ts'
import type { FrontEndSetup, Hardware } from '../../protocol/drivers.ts'
import { same, shown, skip } from './rule.ts'

const POLL_MS = 15

export interface Subject {
  address: DriverAddress
  /** The longest wait for any one thing. */
  patienceMs: number
  /** Has the same path for the daemon. */
  folder?: string
  /** A multiplex that real tuners can receive. */
  tuning?: FrontEndSetup
  maySleep?: boolean
  /** Known when the daemon is Yagi's own, started for this run. */
  pid?: number
}

type Method = keyof DriverMethods
type Params<Name extends Method> = ParamsOf<DriverMethods[Name]>

/** Far above the numbers that a host gives to its routes and players. */
let serial = 0x7000_0000
export const freshNumber = (): number => ++serial

export class Trial {
  readonly #undoings: (() => unknown)[] = []

  private constructor(
    readonly subject: Subject,
    readonly link: DriverLink,
    readonly hardware: Hardware,
  ) {}

  static async begin(subject: Subject): Promise<Trial> {
    const link = new DriverLink(subject.address, { events: true, helloTimeoutMs: subject.patienceMs })
    return new Trial(subject, link, await link.hardware)
  }

  async call<Name extends Method>(method: Name, params: Params<Name>): Promise<ResultOf<DriverMethods[Name]>> {
    try {
      return await this.link.call(method, params, this.subject.patienceMs)
    } catch (error) {
      throw error instanceof DriverError ? new DriverError(error.code, `${method} failed: ${error.message}`) : error
    }
  }

  /** The name of the error that a call gets, or `success`. The arguments may be wrong on purpose. */
  async outcome(method: string, params: object): Promise<string> {
    try {
      await this.call(method as Method, params as never)
      return 'success'
    } catch (error) {
      if (!(error instanceof DriverError)) throw error
      return Object.entries(DRIVER_ERRORS).find(([, code]) => code === error.code)?.[0] ?? `code ${error.code}`
    }
  }

  async refuses(method: Method, params: object, error: keyof typeof DRIVER_ERRORS): Promise<void> {
    same(`${method} ${shown(params)}`, await this.outcome(method, params), error)
  }

  async until<T>(what: string, probe: () => T | Promise<T>): Promise<NonNullable<Exclude<T, false>>> {
    const { patienceMs } = this.subject
    for (const deadline = performance.now() + patienceMs; ; await pause(POLL_MS)) {
      const value = await probe()
      if (value) return value as NonNullable<Exclude<T, false>>
      if (performance.now() > deadline) throw new Error(`waited ${patienceMs / 1000} s in vain until ${what}`)
    }
  }

  /** A list that grows with each such event from now on. */
  gather<Name extends keyof DriverEvents>(name: Name): DriverEvents[Name][] {
    const events: DriverEvents[Name][] = []
    this.link.on(name, (event) => events.push(structuredClone(event) as DriverEvents[Name]))
    return events
  }

  needs(capability: string): void {
    if (!this.hardware.capabilities.includes(capability)) skip(`the daemon has no capability "${capability}"`)
  }

  freshPath(): string {
    return join(this.subject.folder ?? skip('no folder is shared with the daemon'), `${freshNumber()}.ts`)
  }

  atEnd(undo: () => unknown): void {
    this.#undoings.unshift(undo)
  }

  callAtEnd<Name extends Method>(method: Name, params: Params<Name>): void {
    this.atEnd(() => this.call(method, params))
  }

  /** The calls are pipelined, so a dead daemon costs one wait. */
  async end(): Promise<void> {
    await Promise.allSettled(this.#undoings.splice(0).map((undo) => Promise.resolve().then(undo)))
    this.link.close()
  }
}
