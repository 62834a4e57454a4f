import * as v from 'valibot'
import type { MaintenanceApi } from '../../protocol/maintenance.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'

export function startMaintenance({ port, clients, api }: Basis): void {
  const permission = 'system'
  port.on('maintenance.progressed', (progress) => clients.broadcast(permission, 'updateProgress', progress))

  api.serve<MaintenanceApi>({
    'maintenance.firmware': { permission, schema: NO_PARAMS, run: () => port.call('maintenance.firmware', {}) },
    'maintenance.findUpdates': { permission, schema: NO_PARAMS, run: () => port.call('maintenance.findUpdates', {}) },
    'maintenance.takeRecovery': { permission, schema: NO_PARAMS, run: () => port.call('maintenance.takeRecovery', {}) },
    'maintenance.network': { permission, schema: NO_PARAMS, run: () => port.call('maintenance.network', {}) },
    'maintenance.install': {
      permission,
      schema: v.object({ offer: v.string() }),
      run: async (params) => void (await port.call('maintenance.install', params)),
    },
    'maintenance.restart': {
      permission,
      schema: NO_PARAMS,
      run: async () => void (await port.call('maintenance.restart', {})),
    },
    'maintenance.reset': {
      permission,
      schema: v.object({ pin: v.string('Expected a string') }),
      async run({ pin: ticket }) {
        await port.call('pin.verify', { ticket })
        await port.call('maintenance.reset', {})
      },
    },
    'maintenance.joinWifi': {
      permission,
      schema: v.object({ ssid: v.string(), passphrase: v.string('Expected a string') }),
      run: async (params) => void (await port.call('maintenance.joinWifi', params)),
    },
  })
}
