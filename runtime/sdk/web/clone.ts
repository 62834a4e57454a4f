// HTML §2.7, for the types that an app has.

import { DOMException } from './dom-exception.ts'

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]
const WRAPPERS = ['Boolean', 'Number', 'String', 'BigInt']

type ViewConstructor = new (buffer: ArrayBuffer, offset: number, length: number) => object

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1)

function refuse(value: unknown): never {
  throw new DOMException(`A ${tagOf(value)} cannot be cloned`, 'DataCloneError')
}

function copyError(error: Error): Error {
  const copy =
    error instanceof DOMException
      ? new DOMException(error.message, error.name)
      : new (ERRORS.find(({ name }) => name === error.name) ?? Error)(error.message)
  copy.stack = error.stack
  return copy
}

/** A copy without the values that it holds. */
function shellOf(value: object, copyOf: (value: unknown) => unknown): object {
  if (Array.isArray(value)) return new Array<unknown>(value.length)
  if (value instanceof Map) return new Map()
  if (value instanceof Set) return new Set()
  if (value instanceof Date) return new Date(value.getTime())
  if (value instanceof RegExp) return new RegExp(value.source, value.flags)
  if (value instanceof Error) return copyError(value)
  if (value instanceof ArrayBuffer) return value.slice(0)
  const tag = tagOf(value)
  if (ArrayBuffer.isView(value)) {
    const View = Reflect.get(globalThis, tag) as ViewConstructor
    const length = value instanceof DataView ? value.byteLength : (value as Uint8Array).length
    return new View(copyOf(value.buffer) as ArrayBuffer, value.byteOffset, length)
  }
  if (WRAPPERS.includes(tag)) return Object(value.valueOf()) as object
  return tag === 'Object' ? {} : refuse(value)
}

function fill(copy: object, source: object, copyOf: (value: unknown) => unknown): void {
  // Defined, not assigned, for the sake of a key named __proto__.
  const define = (key: string, enumerable: boolean): boolean => {
    const value = copyOf(Reflect.get(source, key))
    return Reflect.defineProperty(copy, key, { value, enumerable, writable: true, configurable: true })
  }
  if (copy instanceof Map) for (const [key, value] of source as typeof copy) copy.set(copyOf(key), copyOf(value))
  else if (copy instanceof Set) for (const value of source as typeof copy) copy.add(copyOf(value))
  else if (copy instanceof Error && 'cause' in source) define('cause', false)
  else if (Array.isArray(copy) || tagOf(copy) === 'Object') for (const key of Object.keys(source)) define(key, true)
}

export function structuredClone<Value>(value: Value): Value {
  const copies = new Map<object, object>()
  function copyOf(source: unknown): unknown {
    if (typeof source === 'function' || typeof source === 'symbol') refuse(source)
    if (typeof source !== 'object' || source === null) return source
    if (!copies.has(source)) copies.set(source, shellOf(source, copyOf))
    return copies.get(source)
  }
  const result = copyOf(value) as Value
  // The map grows as it is walked, so depth costs no stack.
  for (const [source, copy] of copies) fill(copy, source, copyOf)
  return result
}
