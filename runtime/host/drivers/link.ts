import { Packr, UnpackrStream } from 'msgpackr'
import { connect, type Socket } from 'node:net'
import { Emitter, NamedError, type ParamsOf, type ResultOf } from '../../protocol/calls.ts'
import { CONTRACT_VERSION, type DriverEvents, type DriverMethods, type Hardware } from '../../protocol/drivers.ts'

const REQUEST = 0
const RESPONSE = 1
const NOTIFICATION = 2
const BIN_32 = 0xc6
const DEFAULT_TIMEOUT_MS = 5000
/** Calls beyond this much unsent data are refused, not queued without end. */
const MAX_UNSENT_BYTES = 64 << 20
const READ_BYTES = 128 << 10

export type DriverAddress = ({ path: string } | { host: string; port: number }) & { token?: string }

export class DriverError extends Error {
  override name = 'DriverError'

  constructor(
    /** One of DRIVER_ERRORS. */
    readonly code: number,
    message: string,
  ) {
    super(message)
  }
}

export function driversGone(): Error {
  return new NamedError('AbortError', 'The drivers are not running')
}

interface Pending {
  resolve(result: never): void
  reject(error: Error): void
  timer: NodeJS.Timeout
}

// Left to itself, msgpackr sends `undefined` as an extension type of its own.
const packer = new Packr({ useRecords: false, encodeUndefinedAsNil: true })

/** A request, in parts. Pixels come last and are not copied: a screen of them is 8 MB. */
function requestOf(id: number, method: string, params: object): Uint8Array[] {
  if (!(params && 'rgba' in params && params.rgba instanceof Uint8Array))
    return [packer.pack([REQUEST, id, method, [params]])]
  const { rgba, ...rest } = params
  // The one byte of nil gives way to the head of a bin 32.
  const start = packer.pack([REQUEST, id, method, [{ ...rest, rgba: null }]]).subarray(0, -1)
  const head = Buffer.concat([start, Buffer.of(BIN_32)], start.length + 5)
  head.writeUInt32BE(rgba.length, start.length + 1)
  return [head, rgba]
}

/** One msgpack-RPC connection to the drivers. */
export class DriverLink extends Emitter<DriverEvents & { closed: null; timeout: null }> {
  /** The outcome of the handshake. Calls may be made without waiting for it. */
  readonly hardware: Promise<Hardware>
  readonly #socket: Socket
  readonly #pending = new Map<number, Pending>()
  #lastId = 0
  #maxFrameBytes = Infinity

  constructor(address: DriverAddress, { events = false, helloTimeoutMs = DEFAULT_TIMEOUT_MS } = {}) {
    super()
    this.#socket = connect({ ...address, noDelay: true })
    this.#socket.on('error', () => this.close()).on('close', () => this.#closed())
    this.#socket
      .pipe(new UnpackrStream({ useRecords: false, int64AsType: 'number' }))
      .on('data', (frame: unknown) => this.#take(frame))
      .on('error', () => this.close())
    this.hardware = this.call('hello', { version: CONTRACT_VERSION, token: address.token, events }, helloTimeoutMs)
    this.hardware.then(
      ({ maxFrameBytes }) => (this.#maxFrameBytes = maxFrameBytes),
      () => this.close(),
    )
  }

  call<Name extends keyof DriverMethods>(
    method: Name,
    params: ParamsOf<DriverMethods[Name]>,
    timeoutMs = DEFAULT_TIMEOUT_MS,
  ): Promise<ResultOf<DriverMethods[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.#socket.destroyed) throw driversGone()
      const id = (this.#lastId = (this.#lastId + 1) >>> 0)
      const parts = requestOf(id, method, params)
      if (parts.reduce((bytes, { length }) => bytes + length, 0) > this.#maxFrameBytes)
        throw new RangeError(`${method} is over the frame limit of ${this.#maxFrameBytes} bytes`)
      if (this.#socket.writableLength > MAX_UNSENT_BYTES)
        throw new NamedError('QuotaExceededError', 'The drivers are not reading their calls')
      // If it was this process that stalled, the reply is waiting to be read: give it one turn.
      const timer = setTimeout(() => setImmediate(() => this.#expire(id, method, timeoutMs)), timeoutMs)
      this.#pending.set(id, { resolve, reject, timer })
      for (const part of parts) this.#socket.write(part)
    })
  }

  close(): void {
    this.#socket.destroy()
  }

  #takePending(id: unknown): Pending | undefined {
    const pending = this.#pending.get(Number(id))
    this.#pending.delete(Number(id))
    clearTimeout(pending?.timer)
    return pending
  }

  #expire(id: number, method: string, timeoutMs: number): void {
    const pending = this.#takePending(id)
    pending?.reject(new NamedError('TimeoutError', `The drivers did not answer ${method} within ${timeoutMs} ms`))
    if (pending) this.emit('timeout', null)
  }

  #take(frame: unknown): void {
    const [kind, ...fields] = Array.isArray(frame) ? (frame as unknown[]) : []
    if (kind === RESPONSE) {
      const [id, error, result] = fields as [number, { code: number; message: string } | null, never]
      const pending = this.#takePending(id)
      if (error) pending?.reject(new DriverError(error.code, error.message))
      else pending?.resolve(result)
    } else if (kind === NOTIFICATION && Array.isArray(fields[1])) {
      this.emit(fields[0] as keyof DriverEvents, fields[1][0] as DriverEvents[keyof DriverEvents])
    } else {
      this.close()
    }
  }

  #closed(): void {
    for (const id of [...this.#pending.keys()]) this.#takePending(id)?.reject(driversGone())
    this.emit('closed', null)
  }
}

/** Reads a route's packets on a socket of their own. A block is valid only until `take` returns. */
export function readRoute(address: DriverAddress, route: number, take: (block: Uint8Array) => void): Socket {
  const callback = (size: number, buffer: Uint8Array): boolean => {
    take(buffer.subarray(0, size))
    return true
  }
  const socket = connect({ ...address, onread: { buffer: Buffer.allocUnsafeSlow(READ_BYTES), callback } })
  socket.on('error', () => socket.destroy())
  socket.write(packer.pack([NOTIFICATION, 'demux.read', [{ route, token: address.token }]]))
  return socket
}
