import * as v from 'valibot'
import type { AlertsApi } from '../../protocol/alerts.ts'
import type { Basis } from '../basis.ts'
import type { Scanner } from '../channels/scanner.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Screen } from '../viewing/screen.ts'
import { followCableAlerts } from './cable.ts'
import { Diversion } from './diversion.ts'
import { followIsdbWarnings } from './isdb.ts'
import { isLocation } from './location.ts'
import { Presenter } from './presenter.ts'

const location = v.pipe(
  v.string(),
  v.trim(),
  v.toUpperCase(),
  v.check(isLocation, 'Expected a FIPS county code of 5 or 6 digits, or an ISDB area code of 3 hexadecimal digits'),
)

export function startAlerts(basis: Basis, { session }: Screen, scanner: Scanner): Presenter {
  const { port, settings, clients, api } = basis
  const presenter = new Presenter(basis, new Diversion(port, session, scanner))
  followCableAlerts(basis, session, presenter)
  followIsdbWarnings(basis, presenter)

  clients.on('joined', (client) => {
    if (presenter.view && clients.may(client, 'tv')) clients.send(client, 'alert', presenter.view)
  })

  api.serve<AlertsApi>({
    'alerts.current': { permission: 'tv', schema: NO_PARAMS, run: () => presenter.view },
    'alerts.dismiss': { permission: 'system', schema: NO_PARAMS, run: () => presenter.dismiss() },
    'alerts.getLocation': { permission: 'system', schema: NO_PARAMS, run: () => settings.get('alertLocation') || null },
    'alerts.setLocation': {
      permission: 'system',
      schema: v.object({ location: v.nullable(location) }),
      run: (params) => settings.set('alertLocation', params.location ?? ''),
    },
  })
  return presenter
}
