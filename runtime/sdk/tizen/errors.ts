// Tizen's two ways to fail: a WebAPIException thrown at once, or one handed to an error callback later.

import type { ApiMethods } from '../../protocol/api.ts'
import { toFailure, type ParamsOf, type ResultOf } from '../../protocol/calls.ts'
import { callNow, runCallback } from '../connection.ts'

/** The legacy DOM codes. Tizen's own errors have 0. */
const CODES: Record<string, number> = {
  NotFoundError: 8,
  NotSupportedError: 9,
  TypeMismatchError: 17,
  SecurityError: 18,
}
const TIZEN_NAMES = [...Object.keys(CODES), 'InvalidValuesError']

export class WebAPIException extends Error {
  readonly code: number

  constructor(name: string, message: string) {
    super(message)
    this.name = name
    this.code = CODES[name] ?? 0
  }
}

export type ErrorCallback = ((error: WebAPIException) => unknown) | null

function toTizenError(error: unknown): WebAPIException {
  const { name, message } = toFailure(error)
  return new WebAPIException(TIZEN_NAMES.includes(name) ? name : 'UnknownError', message)
}

/** Asks the core and waits, as Tizen's getters answer at once. */
export function askCore<Name extends keyof ApiMethods>(
  method: Name,
  params: ParamsOf<ApiMethods[Name]>,
): ResultOf<ApiMethods[Name]> {
  try {
    return callNow(method, params)
  } catch (error) {
    throw toTizenError(error)
  }
}

/** Tizen throws a SecurityError from the call itself, even where the answer comes later. */
export function checkPrivilege(): void {
  askCore('sessions.list', {})
}

/** Does the work after the caller has returned, and calls back with how it went. */
export function respond<Result>(
  work: () => Result | Promise<Result>,
  succeed: (result: Result) => unknown,
  fail: ErrorCallback | undefined,
): void {
  Promise.resolve()
    .then(work)
    .then(
      (result) => runCallback(() => succeed(result)),
      (error: unknown) => runCallback(() => fail?.(toTizenError(error))),
    )
}
