import { toFailure } from '../../protocol/calls.ts'
import type { RemoteStatus, RouteOffer, RouteOrder } from '../../protocol/routes.ts'
import { core, coreEvents } from '../connection.ts'

/** One for each order that the route takes. What a handler throws, or rejects with, goes to the app that asked. */
export type RouteHandlers = {
  [Type in RouteOrder['type']]?: (order: RouteOrder & { type: Type }) => unknown
}

export interface ProvidedRoute {
  update(changes: Partial<Omit<RouteOffer, 'id'>>): Promise<void>
  /** Tells the apps that have selected it what has changed. */
  report(status: Partial<RemoteStatus>): Promise<void>
  withdraw(): Promise<void>
}

interface Provision {
  offer: RouteOffer
  handlers: RouteHandlers
  status: Partial<RemoteStatus>
}

const provisions = new Map<string, Provision>()
let isListening = false

async function declare(): Promise<void> {
  await core.call('routes.provide', { routes: [...provisions.values()].map(({ offer }) => offer) })
}

async function carryOut(route: string, order: RouteOrder): Promise<void> {
  const handler = provisions.get(route)?.handlers[order.type] as ((order: RouteOrder) => unknown) | undefined
  if (!handler && !order.type.endsWith('select')) throw new Error(`${order.type} is not supported`)
  await handler?.(order)
}

function listen(): void {
  isListening = true
  coreEvents.on('routeOrder', ({ request, route, order }) => {
    carryOut(route, order)
      .then(() => undefined, toFailure)
      .then((failure) => core.call('routes.answer', { request, failure }))
      .catch(() => {})
  })
  coreEvents.on('joined', () => {
    const reports = (): Promise<null>[] =>
      [...provisions].map(([route, { status }]) => core.call('routes.report', { route, status }))
    Promise.all([declare(), ...reports()]).catch(() => {})
  })
}

/** Offers a route to every app, for as long as this one runs. */
export async function provideRoute(offer: RouteOffer, handlers: RouteHandlers): Promise<ProvidedRoute> {
  const { id } = offer
  if (provisions.has(id)) throw new TypeError(`The app provides a route ${id} already`)
  if (!isListening) listen()
  const provision: Provision = { offer: { ...offer }, handlers, status: {} }
  provisions.set(id, provision)
  await declare().catch((error: unknown) => {
    provisions.delete(id)
    throw error
  })
  return {
    async update(changes) {
      const before = provision.offer
      provision.offer = { ...before, ...changes, id }
      await declare().catch((error: unknown) => {
        provision.offer = before
        throw error
      })
    },
    async report(status) {
      await core.call('routes.report', { route: id, status })
      Object.assign(provision.status, status)
    },
    async withdraw() {
      if (provisions.get(id) === provision) provisions.delete(id)
      await declare()
    },
  }
}
