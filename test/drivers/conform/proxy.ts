// A driver broken on purpose: our daemon, behind a proxy that bends one behaviour.

import { UnpackrStream } from 'msgpackr'
import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'
import type { Test } from 'tap'
import { pack } from '../../../runtime/bench/conform/wire.ts'
import type { DriverAddress } from '../../../runtime/host/drivers/link.ts'
import { startRig } from '../rig.ts'

type Fields = Record<string, unknown>
type Change = (fields: Fields) => Fields | null

/** By message. A change that gives null swallows the call, which then succeeds, or the event. */
export interface Bend {
  calls?: Record<string, Change>
  results?: Record<string, Change>
  events?: Record<string, Change>
  errorCodes?: Record<number, number>
  packets?: (block: Buffer) => Buffer
}

const frames = (socket: Socket) => socket.pipe(new UnpackrStream({ useRecords: false, int64AsType: 'number' }))
const bent = (change: Change | undefined, fields: Fields) => (change ? change(fields) : fields)

function relay(client: Socket, address: DriverAddress, bend: Bend) {
  const daemon = connect(address)
  const methods = new Map<unknown, string>()
  const replies = frames(daemon)
  for (const socket of [client, daemon]) socket.on('error', () => client.destroy())
  client.on('close', () => daemon.destroy())
  daemon.on('close', () => setImmediate(() => client.end()))
  frames(client)
    .on('end', () => daemon.end())
    .on('data', (frame: unknown[]) => {
      const [method, params] = frame.slice(-2) as [string, Fields[]]
      if (method === 'demux.read') {
        daemon.unpipe(replies).resume()
        daemon.on('data', (block: Buffer) => client.write(bend.packets?.(block) ?? block))
      }
      if (frame.length === 4) methods.set(frame[1], method)
      const change = bend.calls?.[method]
      const fields = change?.(params[0] ?? {})
      if (fields === null) client.write(pack([1, frame[1], null, null]))
      else daemon.write(pack(fields ? [...frame.slice(0, -1), [fields]] : frame))
    })
  replies.on('data', (frame: unknown[]) => {
    if (frame.length === 3) {
      const [kind, name, [event]] = frame as [number, string, [Fields]]
      const fields = bent(bend.events?.[name], event)
      if (fields) client.write(pack([kind, name, [fields]]))
      return
    }
    const [kind, id, error, result] = frame as [number, number, { code: number } | null, Fields]
    if (error) client.write(pack([kind, id, { ...error, code: bend.errorCodes?.[error.code] ?? error.code }, null]))
    else client.write(pack([kind, id, null, bent(bend.results?.[methods.get(id) ?? ''], result)]))
  })
}

export async function startProxy(t: Test, bend: Bend, board: Parameters<typeof startRig>[1] = {}) {
  const rig = await startRig(t, board)
  const host = '127.0.0.1'
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) =>
    relay(client, rig.daemon.address, bend),
  )
  await once(server.listen(0, host), 'listening')
  t.teardown(() => void server.close())
  return { ...rig, address: { host, port: (server.address() as AddressInfo).port } }
}
