// Knows whether the second display is plugged in, and whose presentation it shows.

import * as v from 'valibot'
import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { SecondDisplayStatus } from '../../protocol/drivers.ts'
import type { DismissalReason, SecondDisplay, SecondDisplayApi } from '../../protocol/second-display.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'

export interface SecondDisplayWatch {
  /** Null unless one is plugged in. */
  current(): SecondDisplay | null
  /** Returns the function that stops listening. */
  onChange(listener: () => void): () => void
}

export function startSecondDisplay({ port, boot, clients, api }: Basis): SecondDisplayWatch {
  const fitted = boot.hardware.secondDisplay
  const changes = new Emitter<{ changed: null }>()
  let display: SecondDisplay | null = null
  let shown: { client: number; presentation: number } | undefined
  let statusesHeard = 0

  function dismiss(reason: DismissalReason): void {
    if (!shown) return
    clients.send(shown.client, 'secondDisplay.dismissed', { presentation: shown.presentation, reason })
    shown = undefined
    port.tell('screen.showPresentation', { client: null })
  }

  function take({ isConnected }: SecondDisplayStatus): void {
    statusesHeard++
    if (!fitted || isConnected === Boolean(display)) return
    display = isConnected ? fitted : null
    if (!display) dismiss('unplugged')
    clients.broadcast(null, 'secondDisplay.changed', { display })
    changes.emit('changed', null)
  }

  function ask(): void {
    const heard = statusesHeard
    // An event may overtake the answer, and is then the newer.
    port.detach(port.call('secondDisplay.status', {}).then((status) => heard === statusesHeard && take(status)))
  }

  if (fitted) {
    // An earlier core may have left one there.
    port.tell('screen.showPresentation', { client: null })
    ask()
    port.on('drivers.restarted', ask)
    port.on('secondDisplay.changed', take)
    clients.on('left', (client) => client === shown?.client && dismiss('dismissed'))
    clients.on('standby', (isStandby) => isStandby && dismiss('standby'))
  }

  api.serve<SecondDisplayApi>({
    'secondDisplay.get': { permission: null, schema: NO_PARAMS, run: () => display },
    'secondDisplay.present': {
      permission: null,
      schema: NO_PARAMS,
      run(_, client) {
        if (clients.get(client)?.trust === 'broadcast')
          throw new NamedError('SecurityError', 'A broadcast app may not use the second display')
        if (!fitted) throw new NamedError('NotSupportedError', 'The TV has no output for a second display')
        if (!display) throw new NamedError('NotFoundError', `No display is plugged into ${fitted.name}`)
        dismiss('replaced')
        shown = { client, presentation: port.newId() }
        port.tell('screen.showPresentation', { client })
        return { presentation: shown.presentation }
      },
    },
    'secondDisplay.dismiss': {
      permission: null,
      schema: v.object({ presentation: v.number() }),
      run({ presentation }, client) {
        if (shown?.client === client && shown.presentation === presentation) dismiss('dismissed')
      },
    },
  })
  return { current: () => display, onChange: (listener) => changes.on('changed', listener) }
}
