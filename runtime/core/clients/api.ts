// What clients may call. Each subject adds its methods, with the permission and the parameters of each.

import * as v from 'valibot'
import type { Permission } from '../../protocol/api.ts'
import {
  NamedError,
  answer,
  type Answer,
  type CallMessage,
  type ParamsOf,
  type ResultOf,
} from '../../protocol/calls.ts'
import type { Port } from '../port.ts'
import { needsForeground } from './background.ts'
import type { Clients } from './clients.ts'

interface Entry<Params, Result> {
  /** Null if any client may call it. */
  permission: Permission | null
  schema: v.GenericSchema<unknown, Params>
  run(params: Params, client: number): Answer<Result>
}

export const NO_PARAMS = v.object({})

/** They need no more than `tv`, but change what is the viewer's. */
const KEPT_FROM_BROADCAST_APPS = ['favourites.save', 'scan.all']

export class Api {
  readonly #table = new Map<string, Entry<unknown, unknown>>()

  constructor(
    port: Port,
    private readonly clients: Clients,
  ) {
    port.on('request', ({ client, call }) => {
      void answer(call.id, () => this.#run(client, call)).then((message) =>
        port.send({ type: 'toClient', client, message }),
      )
    })
  }

  serve<Methods>(entries: { [Name in keyof Methods]: Entry<ParamsOf<Methods[Name]>, ResultOf<Methods[Name]>> }): void {
    for (const [method, entry] of Object.entries<Entry<unknown, unknown>>(entries)) this.#table.set(method, entry)
  }

  #run(client: number, { method, params }: CallMessage): unknown {
    const entry = this.#table.get(method)
    const caller = this.clients.get(client)
    if (!caller) throw new NamedError('SecurityError', 'The app has ended')
    if (!entry) throw new NamedError('NotSupportedError', 'There is no such method')
    if (entry.permission && !this.clients.may(client, entry.permission)) {
      throw new NamedError('SecurityError', `The app lacks the permission '${entry.permission}'`)
    }
    if (caller.trust === 'broadcast' && KEPT_FROM_BROADCAST_APPS.includes(method))
      throw new NamedError('SecurityError', "A broadcast app may not change the viewer's channels")
    const { success, output, issues } = v.safeParse(entry.schema, params)
    if (!success) throw new NamedError('TypeError', `${v.getDotPath(issues[0]) ?? method}: ${issues[0].message}`)
    if (caller.role === 'background' && needsForeground(method, output))
      throw new NamedError('InvalidStateError', 'The app is in the background')
    if (this.clients.isStandby && needsForeground(method, output))
      throw new NamedError('InvalidStateError', 'The TV is in standby')
    if (this.clients.interruption.hasScreen && needsForeground(method, output))
      throw new NamedError('InvalidStateError', 'An emergency alert has the screen')
    return entry.run(output, client)
  }
}
