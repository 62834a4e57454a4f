// A counter for every reason that input is passed over.

import { reserve } from './arena'
import { closeObject, integer, openObject } from './json'

export const enum Fault {
  JunkBytes,
  CutTailBytes,
  SyncByteErrors,
  SyncLosses,
  TransportErrors,
  ContinuityErrors,
  BadAdaptationFields,
  BadPesHeaders,
  BadPointerFields,
  BadSectionLengths,
  CutSections,
  SectionsWithoutBuffer,
  CrcErrors,
  MalformedSections,
  BadDescriptors,
  BadTimes,
  UnknownCharacterTables,
}

const NAMES: StaticArray<string> = [
  'junkBytes',
  'cutTailBytes',
  'syncByteErrors',
  'syncLosses',
  'transportErrors',
  'continuityErrors',
  'badAdaptationFields',
  'badPesHeaders',
  'badPointerFields',
  'badSectionLengths',
  'cutSections',
  'sectionsWithoutBuffer',
  'crcErrors',
  'malformedSections',
  'badDescriptors',
  'badTimes',
  'unknownCharacterTables',
]

const MAX_FAULTS = 128
const counts = reserve(MAX_FAULTS * 8)
const names = reserve(MAX_FAULTS * sizeof<usize>())
let faultCount = 0

/** Adds a counter of a family's own. Call it at a module's top level, with a literal. */
export function defineFault(name: string): Fault {
  if (faultCount == MAX_FAULTS) unreachable()
  store<string>(names + faultCount * sizeof<usize>(), name)
  return faultCount++
}

for (let i = 0; i < NAMES.length; i++) defineFault(unchecked(NAMES[i]))

export function count(fault: Fault, amount: usize = 1): void {
  const at = counts + <usize>fault * 8
  store<u64>(at, load<u64>(at) + amount)
}

export function writeFaults(key: string): void {
  openObject(key)
  for (let i = 0; i < faultCount; i++)
    integer(load<string>(names + i * sizeof<usize>()), load<u64>(counts + <usize>i * 8))
  closeObject()
}
