import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { WebSocketServer, type WebSocket } from 'ws'
import type { Television } from '../../host/television.ts'
import type { AppConsole } from './console.ts'
import { Meter } from './meter.ts'
import { Monitor } from './monitor.ts'
import { Viewer } from './viewer.ts'

const MAX_VIEWERS = 8
const MAX_MESSAGE_BYTES = 256
/** From IANA's WebSocket Close Code Number Registry. */
const TRY_AGAIN_LATER = 1013

/** The browsers that are watching a TV. */
export class Viewers {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES })
  readonly #monitor: Monitor
  readonly #meter: Meter

  constructor(
    private readonly tv: Television,
    private readonly appConsole?: AppConsole,
  ) {
    this.#monitor = new Monitor(tv.drivers)
    this.#meter = new Meter(tv)
  }

  /** Takes an upgrade request whose Host and Origin have been checked. */
  admit(request: IncomingMessage, connection: Duplex, head: Buffer): void {
    this.#sockets.handleUpgrade(request, connection, head, (socket) => this.#seat(socket))
  }

  #seat(socket: WebSocket): void {
    // `ws` closes the socket itself, with the code for the fault.
    socket.on('error', () => {})
    if (this.#monitor.watcherCount >= MAX_VIEWERS)
      return socket.close(TRY_AGAIN_LATER, `${MAX_VIEWERS} pages are watching this TV already; close one`)
    const viewer = new Viewer(socket, {
      key: (key) => this.tv.press(key),
      down: (key) => this.tv.keyDown(key),
      up: (key) => this.tv.keyUp(key),
    })
    socket.on('close', () => this.#monitor.remove(viewer))
    this.#monitor.add(viewer)
    socket.on(
      'close',
      this.#meter.follow((readings) => viewer.showReadings(readings)),
    )
    if (this.appConsole) viewer.follow(this.appConsole)
  }
}
