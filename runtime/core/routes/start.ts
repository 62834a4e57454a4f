import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { RoutesApi } from '../../protocol/routes.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import type { SecondDisplayWatch } from '../second-display/start.ts'
import { Catalogue, DISPLAY_ROUTE } from './catalogue.ts'
import { Providers } from './providers.ts'
import * as schemas from './schemas.ts'
import { Selection } from './selection.ts'

export function startRoutes(basis: Basis, displays: SecondDisplayWatch): void {
  const { clients, api } = basis
  const providers = new Providers(basis)
  const catalogue = new Catalogue(basis, providers, displays)
  const selections = new Map<number, Selection>()

  /** What is in the home is no business of a broadcaster's. */
  function admit(caller: number): Client {
    const client = clients.get(caller)
    if (!client || client.trust === 'broadcast')
      throw new NamedError('SecurityError', 'A broadcast app may not use the media router')
    return client
  }

  function selectionOf(caller: number): Selection {
    const selection = selections.get(caller) ?? new Selection(basis, admit(caller))
    selections.set(caller, selection)
    return selection
  }

  clients.on('left', (client) => {
    selections.get(client)?.close()
    selections.delete(client)
  })
  displays.onChange(() => {
    for (const selection of selections.values())
      if (selection.route?.id === DISPLAY_ROUTE && !displays.current()) selection.release('lost')
  })

  api.serve<RoutesApi>({
    'routes.watch': {
      permission: 'tv',
      schema: v.object({ categories: schemas.categories }),
      run: ({ categories }, caller) => catalogue.watch(admit(caller).client, categories),
    },
    'routes.select': {
      permission: 'tv',
      schema: schemas.byId,
      run: ({ id }, caller) => selectionOf(caller).select(catalogue.find(id)),
    },
    'routes.unselect': {
      permission: 'tv',
      schema: v.object({ stop: v.boolean() }),
      run: ({ stop }, caller) => selectionOf(caller).unselect(stop),
    },
    'routes.control': {
      permission: 'tv',
      schema: schemas.command,
      run: (command, caller) => selectionOf(caller).control(command),
    },
    'routes.transfer': {
      permission: 'tv',
      schema: schemas.byId,
      run: ({ id }, caller) => selectionOf(caller).transfer(catalogue.find(id)),
    },
    'routes.resume': {
      permission: 'tv',
      schema: schemas.session,
      run: (session, caller) => selectionOf(caller).resume(session),
    },
    'routes.provide': {
      permission: 'inputs',
      schema: v.object({ routes: schemas.offers }),
      run: ({ routes }, caller) => providers.provide(admit(caller), routes),
    },
    'routes.answer': {
      permission: 'inputs',
      schema: schemas.answer,
      run: ({ request, failure }, caller) => providers.answer(caller, request, failure),
    },
    'routes.report': {
      permission: 'inputs',
      schema: schemas.report,
      run: ({ route, status }, caller) => providers.report(caller, route, status),
    },
  })
}
