import { NamedError, toFailure } from '../../protocol/calls.ts'
import { STREAM_ERRORS, type StreamFailure, type StreamFault } from '../../protocol/streams.ts'

export class StreamError extends NamedError {
  constructor(
    readonly kind: StreamFault,
    message: string,
    /** Whether asking again may help. */
    readonly isPassing = false,
  ) {
    super(STREAM_ERRORS[kind], message)
  }
}

/** The network's faults are named where they arise, so any other lies with what was fetched. */
export function failureOf(error: unknown): StreamFailure {
  return { kind: error instanceof StreamError ? error.kind : 'format', message: toFailure(error).message }
}
