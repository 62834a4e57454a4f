// What a rule of the driver contract is made of.

import { inspect, isDeepStrictEqual } from 'node:util'
import type { Trial } from './trial.ts'

/** Rules by their sentences. Each is numbered by its place, so new ones go at the end. */
export type Rules = Record<string, (trial: Trial) => Promise<void> | void>

/** The rule cannot be tried on this board. */
export class Untried extends Error {}

export function skip(reason: string): never {
  throw new Untried(reason)
}

export function demand(isSo: unknown, complaint: string): asserts isSo {
  if (!isSo) throw new Error(complaint)
}

export const shown = (value: unknown): string => inspect(value, { breakLength: Infinity, maxArrayLength: 16 })

export function same(what: string, found: unknown, wanted: unknown): void {
  demand(isDeepStrictEqual(found, wanted), `${what}: wanted ${shown(wanted)}, found ${shown(found)}`)
}

/** Compares only the fields that are wanted. */
export function has<Found extends object>(what: string, found: Found, wanted: Partial<Found>): void {
  same(what, Object.fromEntries(Object.keys(wanted).map((key) => [key, found[key as keyof Found]])), wanted)
}

export function within(what: string, found: number, min: number, max: number): void {
  const complaint = `${what}: wanted a whole number from ${min} to ${max}, found ${shown(found)}`
  demand(Number.isInteger(found) && found >= min && found <= max, complaint)
}
