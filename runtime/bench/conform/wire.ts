// A bare connection, for what a well-behaved link would never send.

import { Packr, UnpackrStream } from 'msgpackr'
import { connect, type Socket } from 'node:net'
import { CONTRACT_VERSION } from '../../protocol/drivers.ts'
import type { Trial } from './trial.ts'

export type Frame = [kind: number, id: number, error: { code: number; message: string } | null, result: unknown]

const packer = new Packr({ useRecords: false, encodeUndefinedAsNil: true })
export const pack = (frame: unknown): Buffer => Buffer.from(packer.pack(frame))
export const request = (id: number, method: string, params: object = {}): Buffer => pack([0, id, method, [params]])
export const codesOf = (frames: Frame[]): number[] => frames.map(([, , error]) => error?.code ?? 0)

export class Wire {
  readonly frames: Frame[] = []
  readonly socket: Socket

  constructor(
    private readonly trial: Trial,
    private readonly address = trial.subject.address,
  ) {
    const socket = (this.socket = connect({ ...address, noDelay: true }))
    socket.on('error', () => socket.destroy())
    socket
      .pipe(new UnpackrStream({ useRecords: false, int64AsType: 'number' }))
      .on('data', (frame: Frame) => this.frames.push(frame))
      .on('error', () => socket.destroy())
    trial.atEnd(() => socket.destroy())
  }

  hello(changes: object = {}): Buffer {
    return request(0, 'hello', { version: CONTRACT_VERSION, token: this.address.token, events: false, ...changes })
  }

  /** Sends, and gives all that has come once there are that many frames. */
  async exchange(count: number, ...frames: Uint8Array[]): Promise<Frame[]> {
    this.socket.write(Buffer.concat(frames))
    await this.trial.until(`${count} replies have come`, () => this.frames.length >= count)
    return this.frames
  }

  async closed(after: string): Promise<void> {
    await this.trial.until(`the connection is closed after ${after}`, () => this.socket.closed)
  }
}
