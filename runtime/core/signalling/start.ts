// Remembers each service's broadcast applications, also once the tuner has left its multiplex.

import * as v from 'valibot'
import type { ServiceSignalling, SignalledApplication, SignallingApi } from '../../protocol/signalling.ts'
import type { Basis } from '../basis.ts'
import { tripletKey } from '../channels/identity.ts'

/** Of all the services, as JSON. Those heard of longest ago are forgotten first. */
const MAX_CHARACTERS = 1 << 20

export function startSignalling({ port, channels, api }: Basis): void {
  const known = new Map<string, string>()
  let characters = 0

  function recall(key: string): ServiceSignalling['byPid'] {
    return JSON.parse(known.get(key) ?? '{}') as ServiceSignalling['byPid']
  }

  function forget(key: string): void {
    characters -= known.get(key)?.length ?? 0
    known.delete(key)
  }

  function remember({ service, byPid }: ServiceSignalling): void {
    const key = tripletKey(service)
    const former = recall(key)
    forget(key)
    const lists = Object.entries(byPid)
      .map(([pid, list]) => [pid, list ?? former[Number(pid)]] as const)
      .filter(([, list]) => list?.length)
    if (!lists.length) return
    const json = JSON.stringify(Object.fromEntries(lists))
    known.set(key, json)
    characters += json.length
    for (const oldest of known.keys()) {
      if (characters <= MAX_CHARACTERS) return
      forget(oldest)
    }
  }

  /** Each once, though several PIDs may carry it. */
  function applicationsOf(key: string): SignalledApplication[] {
    const all = Object.values(recall(key)).flatMap((list) => list ?? [])
    return [...new Map(all.map((one) => [`${one.type}.${one.organisationId}.${one.applicationId}`, one])).values()]
  }

  port.on('parser.applications', ({ services }) => services.forEach(remember))

  api.serve<SignallingApi>({
    'channels.applications': {
      permission: 'tv',
      schema: v.object({ channel: v.string() }),
      run: ({ channel }) => applicationsOf(tripletKey(channels.getTunable(channel))),
    },
  })
}
