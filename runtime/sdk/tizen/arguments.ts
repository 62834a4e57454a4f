// Checks arguments as Web IDL converts them.

import { WebAPIException } from './errors.ts'

export type WindowType = 'MAIN'

export function mismatch(what: string, expected: string): WebAPIException {
  return new WebAPIException('TypeMismatchError', `${what} must be ${expected}`)
}

export function checkCallbacks(success: unknown, error?: unknown): void {
  if (typeof success !== 'function') throw mismatch('The callback', 'a function')
  checkOptionalFunction('The error callback', error)
}

export function checkOptionalFunction(what: string, value: unknown): void {
  if (value !== undefined && value !== null && typeof value !== 'function') throw mismatch(what, 'a function')
}

/** The first choice is the default. */
export function toEnum<Choice extends string>(
  what: string,
  value: unknown,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  const choice = value === undefined || value === null ? choices[0] : choices.find((other) => other === value)
  if (!choice) throw mismatch(what, choices.join(' or '))
  return choice
}

export function toWindowType(value: unknown): WindowType {
  return toEnum('The window type', value, ['MAIN'])
}

export function toLong(value: unknown): number {
  return Number(value) | 0
}

/** Gives the function that cuts `count` items from `start` out of a list. */
export function toRange(start: unknown, count: unknown): <Item>(items: Item[]) => Item[] {
  const [from, size] = [toLong(start), count === undefined || count === null ? Infinity : toLong(count)]
  if (from < 0 || size < 0)
    throw new WebAPIException('InvalidValuesError', 'The start and the number must not be negative')
  return (items) => items.slice(from, from + size)
}
