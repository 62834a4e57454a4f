import type { MediaFailure } from '../../protocol/cast-media.ts'

const MAX_MESSAGE_LENGTH = 500

/** Thrown by a handler, it tells the sender why. */
export class CastError extends Error {
  override readonly name = 'CastError'

  constructor(
    /** One of Cast's, such as `AUTHENTICATION_EXPIRED` or `NOT_AVAILABLE_IN_REGION`. */
    readonly reason: string,
    message = reason,
    readonly detailedErrorCode?: number,
  ) {
    super(message)
  }
}

export const invalid = (message: string): CastError => new CastError('INVALID_PARAMS', message)

const LOAD_INTERRUPTED = 904
export const overtaken = (): CastError =>
  new CastError('CANCELLED', 'Something else was asked for first', LOAD_INTERRUPTED)

/** Cast's reason and DetailedErrorCode for each of the player's errors. */
const PLAYER_ERRORS = new Map<string, [string, number?]>([
  ['NetworkError', ['GENERIC_LOAD_ERROR', 103]],
  ['NotSupportedError', ['NOT_SUPPORTED', 104]],
  ['SecurityError', ['CONTENT_FILTERED', 905]],
  ['AbortError', ['CANCELLED', LOAD_INTERRUPTED]],
  ['InvalidStateError', ['INVALID_PLAYER_STATE']],
  ['NotFoundError', ['INVALID_PARAMS']],
])

export function toCastError(error: unknown): CastError {
  if (error instanceof CastError) return error
  const { name = '', message = String(error) } = Object(error) as Partial<Error>
  const [reason, code] = PLAYER_ERRORS.get(name) ?? ['APP_ERROR', 900]
  return new CastError(reason, message, code)
}

export function describeFailure(type: MediaFailure['type'], error: CastError): MediaFailure {
  const { reason, detailedErrorCode, message } = error
  return { type, reason, detailedErrorCode, customData: { message: String(message).slice(0, MAX_MESSAGE_LENGTH) } }
}
