import { NamedError } from '../../runtime/protocol/calls.ts'
import type { Random } from './mutate.ts'

export interface Target {
  make(random: Random): Buffer
  /** True if the parser got something out of the input. Whatever it throws is a finding. */
  run(input: Buffer): boolean | Promise<boolean>
  close?(): Promise<void>
}

/** Ours, as opposed to the TypeErrors, RangeErrors and coded errors of the engine and of Node. */
export const isNamed = (error: unknown): boolean =>
  error instanceof NamedError || (error instanceof Error && error.constructor === Error && !('code' in error))

/** For a parser that may refuse its input, as long as it says why. */
export function refusing(read: (input: Buffer) => unknown, isRefusal = isNamed): Target['run'] {
  return async (input) => {
    try {
      return Boolean(await read(input))
    } catch (error) {
      if (isRefusal(error)) return false
      throw error
    }
  }
}

/** Several messages as one input, each after its length in two bytes. */
export function joinRecords(records: Buffer[]): Buffer {
  const fitting = records.map((record) => record.subarray(0, 0xffff))
  return Buffer.concat(fitting.flatMap((record) => [Buffer.of(record.length >> 8, record.length), record]))
}

export function* recordsOf(input: Buffer): Generator<Buffer> {
  for (let at = 0; at + 2 <= input.length;) yield input.subarray(at + 2, (at += 2 + input.readUInt16BE(at)))
}

/** The input in pieces, whose size follows from the input alone so that a saved one fails again. */
export function piecesOf(input: Buffer): Buffer[] {
  const size = Math.max(input.length >> 6, [7, 61, 188, 1000, 65_536][input.length % 5]!)
  return Array.from({ length: Math.ceil(input.length / size) }, (_, at) => input.subarray(at * size, (at + 1) * size))
}

export async function* arriving(input: Buffer): AsyncGenerator<Buffer, void> {
  yield* piecesOf(input)
}
