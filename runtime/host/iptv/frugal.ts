// Under a steady flow of garbage, V8 trades some 60 MB for a little speed. A TV would rather import more slowly.

import { setFlagsFromString } from 'node:v8'

const FRUGAL = '--heap-growing-percent=10'
const USUAL = '--heap-growing-percent=0'

/** Holds the heap close to what is alive, from now until the returned function is called. */
export function beFrugal(): () => void {
  setFlagsFromString(FRUGAL)
  return () => setFlagsFromString(USUAL)
}
