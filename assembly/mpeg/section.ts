// The long section header (ISO/IEC 13818-1 §2.4.4.10).

import { u16At, u8At } from '../bytes'
import { integer, openEvent } from '../json'

/** Opens a section's event with the fields of its header, and returns where its body starts. */
export function openSection(type: string, section: usize, extensionKey: string): usize {
  openEvent(type)
  if (extensionKey.length) integer(extensionKey, u16At(section + 3))
  integer('version', (u8At(section + 5) >> 1) & 0x1f)
  integer('section', u8At(section + 6))
  integer('lastSection', u8At(section + 7))
  return section + 8
}
