// The calls behind the web APIs.

import type { Caller, Failure, ParamsOf, ResultOf } from '../../protocol/calls.ts'
import type { SynchronousMethods, WebMethods } from '../../protocol/web.ts'
import { ask, core } from '../connection.ts'
import { DOMException } from './dom-exception.ts'

/** These travel with the core's calls, and the host takes them out by name. */
export const web = core as unknown as Caller<WebMethods>

export function askHost<Name extends keyof SynchronousMethods>(
  method: Name,
  params: ParamsOf<SynchronousMethods[Name]>,
): ResultOf<SynchronousMethods[Name]> {
  const { value, failure } = JSON.parse(ask(JSON.stringify({ method, params }))) as { value: never; failure?: Failure }
  if (!failure) return value
  if (failure.name === 'TypeError') throw new TypeError(failure.message)
  if (failure.name === 'RangeError') throw new RangeError(failure.message)
  throw new DOMException(failure.message, failure.name)
}
