import { readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs'
import { loadBoard } from '../../../host/board/profile.ts'
import { startDaemon } from '../../../host/drivers/daemon.ts'
import type { DriverAddress } from '../../../host/drivers/link.ts'
import { CONTRACT_VERSION, DELIVERY_SYSTEMS, DRIVER_ERRORS } from '../../../protocol/drivers.ts'
import { demand, same, shown, skip, within, type Rules } from '../rule.ts'
import type { Trial } from '../trial.ts'
import { Wire, codesOf, request } from '../wire.ts'

const { handshake } = DRIVER_ERRORS
const STATUS = request(1, 'power.status')

/** Yagi's own daemon can be started once more, on TCP and with no real devices. */
async function tcpAddress(trial: Trial): Promise<DriverAddress> {
  const { address, pid } = trial.subject
  if ('port' in address) return address
  if (!pid) skip('the daemon is not on TCP')
  const daemon = await startDaemon({ ...loadBoard('desktop'), drivers: { transport: 'tcp' } })
  trial.atEnd(() => daemon.stop())
  return daemon.address
}

/** See proc(5): the tenth column of a socket table is the inode. */
function tcpSocketsOf(pid: number): string[] {
  const list = (folder: string): string[] => readdirSync(`/proc/${pid}/${folder}`)
  const inodes = list('net')
    .filter((name) => /^tcp6?$/.test(name))
    .flatMap((name) => readFileSync(`/proc/${pid}/net/${name}`, 'utf8').split('\n'))
    .map((line) => `socket:[${line.trim().split(/\s+/)[9]}]`)
  return list('fd').filter((fd) => {
    try {
      return inodes.includes(readlinkSync(`/proc/${pid}/fd/${fd}`))
    } catch {
      return false // It was closed meanwhile.
    }
  })
}

export const HANDSHAKE: Rules = {
  async 'hello describes the board'(trial) {
    const hardware = await trial.call('hello', { version: CONTRACT_VERSION, token: trial.subject.address.token })
    same('version', hardware.version, CONTRACT_VERSION)
    within('maxFrameBytes', hardware.maxFrameBytes, 1 << 20, 2 ** 32)
    within('decoders', hardware.decoders, 1, 255)
    within('slots', hardware.slots, 0, 255)
    within('display.width', hardware.display.width, 16, 16_384)
    within('display.height', hardware.display.height, 16, 16_384)
    demand(Array.isArray(hardware.capabilities), 'capabilities is not a list')
    for (const system of hardware.tuners.flatMap(({ deliverySystems }) => deliverySystems))
      demand(DELIVERY_SYSTEMS.includes(system), `${shown(system)} is not a delivery system`)
  },

  async 'nothing is served before a hello of the right version'(trial) {
    const wire = new Wire(trial)
    const replies = await wire.exchange(5, STATUS, wire.hello({ version: 9999 }), STATUS, wire.hello(), STATUS)
    same('the error codes', codesOf(replies), [handshake, handshake, handshake, 0, 0])
  },

  async 'over TCP, nothing is served without the token'(trial) {
    const address = await tcpAddress(trial)
    const { token = '' } = address
    const wrongTokens = [undefined, '', token.slice(0, -1), `${token}x`, '?'.repeat(token.length)]
    for (const wrong of wrongTokens) {
      const wire = new Wire(trial, address)
      const reading = request(2, 'demux.read', { route: 0, token: wrong })
      const replies = await wire.exchange(3, wire.hello({ token: wrong }), STATUS, reading)
      same('the error codes with a wrong token', codesOf(replies), [handshake, handshake, handshake])
    }
    const wire = new Wire(trial, address)
    same('the error codes with the token', codesOf(await wire.exchange(2, wire.hello(), STATUS)), [0, 0])
  },

  "a Unix socket is its owner's alone"({ subject: { address } }) {
    if (!('path' in address)) skip('the daemon is not on a Unix socket')
    same("others' right to write", statSync(address.path).mode & 0o022, 0)
  },

  'the daemon is on TCP only when asked'({ subject: { address, pid } }) {
    if (!('path' in address)) skip('it was asked')
    same('its TCP sockets', tcpSocketsOf(pid ?? skip('the daemon was not started by this command')), [])
  },
}
