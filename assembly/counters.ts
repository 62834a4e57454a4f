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

const counts = reserve(NAMES.length * 8)

export function count(fault: Fault, amount: usize = 1): void {
  const at = counts + <usize>fault * 8
  store<u64>(at, load<u64>(at) + amount)
}

export function writeFaults(key: string): void {
  openObject(key)
  for (let i = 0; i < NAMES.length; i++) integer(unchecked(NAMES[i]), load<u64>(counts + <usize>i * 8))
  closeObject()
}
