// Runs in the guest as the TV's user, in place of a settings screen: METHOD [ARGUMENT...] on the host's Maintenance.

import { Maintenance } from '../../runtime/host/maintenance/maintenance.ts'
import { answer, dispatch } from '../../runtime/protocol/calls.ts'

const [method, first, second] = process.argv.slice(2)
const updater = { door: '/run/yagi-maintenance.socket' }
const maintenance = new Maintenance({ updater, dataDir: '/data/yagi', folders: ['/run/stick'] })
maintenance.on('maintenance.progressed', ({ stage, percent }) => percent % 10 || console.log(`${stage} ${percent}%`))

const { offers } = await maintenance.services['maintenance.findUpdates']({})
const params = { offer: offers.find(({ name }) => name === first)?.id, ssid: first, passphrase: second }
const call = { type: 'call', id: 1, method: `maintenance.${method}`, params } as const
console.log(`answer ${JSON.stringify(await answer(1, () => dispatch(maintenance.services, call)))}`)
