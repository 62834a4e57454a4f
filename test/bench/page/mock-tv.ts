// The page's server on a TV whose drivers the test works by hand, and a viewer without a browser.

import { once } from 'node:events'
import type { Test } from 'tap'
import { WebSocket, type ClientOptions } from 'ws'
import type { AppConsole } from '../../../runtime/bench/page/console.ts'
import { servePage } from '../../../runtime/bench/page/server.ts'
import {
  SOCKET_PATH,
  unpackOutput,
  type Output,
  type Readings,
  type ReadingsMessage,
  type StateMessage,
} from '../../../runtime/bench/page/wire.ts'
import type { Television } from '../../../runtime/host/television.ts'
import { Emitter } from '../../../runtime/protocol/calls.ts'
import type { DriverEvents } from '../../../runtime/protocol/drivers.ts'
import { until } from '../../fixtures/until.ts'

class MockLink extends Emitter<DriverEvents & { closed: null }> {
  isOpen = true

  constructor(private readonly fault?: Error) {
    super()
  }

  async call() {
    if (this.fault) throw this.fault
  }

  close() {
    if (!this.isOpen) return
    this.isOpen = false
    this.emit('closed', null)
  }
}

class MockDrivers extends Emitter<{ restarted: null }> {
  links: MockLink[] = []
  /** What `monitor.start` fails with. */
  fault?: Error

  get link() {
    return this.links.at(-1)!
  }

  connect() {
    this.links.push(new MockLink(this.fault))
    return this.link
  }
}

export async function serveMockTv(t: Test, port: number | 'usual' = 0, appConsole?: AppConsole) {
  const pressed: string[] = []
  const released: string[] = []
  const press = async (key: string) => void pressed.push(key)
  const tv = {
    drivers: new MockDrivers(),
    health: async () => ({ tuners: [] }),
    appMemory: async () => [],
    press,
    keyDown: press,
    keyUp: async (key: string) => void released.push(key),
  }
  const page = await servePage(tv as unknown as Television, port, appConsole)
  t.teardown(() => page.close())
  return { tv, drivers: tv.drivers, pressed, released, page, port: page.port }
}

/** Resolves once the server has told the viewer its state, or has closed the socket. */
export async function watch(port: number, options: ClientOptions = { origin: `http://127.0.0.1:${port}` }) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${SOCKET_PATH}`, options)
  const states: string[] = []
  const outputs: Output[] = []
  const readings: Readings[] = []
  const take = (message: StateMessage | ReadingsMessage) =>
    'state' in message ? states.push(message.state) : readings.push(message.readings)
  socket.binaryType = 'arraybuffer'
  socket.on('message', (data: ArrayBuffer, isBinary) => {
    if (isBinary) outputs.push(unpackOutput(data))
    else take(JSON.parse(Buffer.from(data).toString()) as StateMessage | ReadingsMessage)
  })
  const closed = new Promise<{ code: number; reason: string }>((resolve) =>
    socket.on('close', (code, reason) => resolve({ code, reason: String(reason) })),
  )
  await once(socket, 'open')
  await until('the server speaks', () => states.length || socket.readyState === WebSocket.CLOSED)
  return {
    socket,
    states,
    outputs,
    readings,
    closed,
    send: (message: unknown) => socket.send(JSON.stringify(message)),
    timesOf: (kind: Output['kind']) => outputs.filter((output) => output.kind === kind).map(({ timeUs }) => timeUs),
  }
}
