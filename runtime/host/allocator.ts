// Has the C library give freed memory back to the system. drivers/allocator is the other half.

import { projectPath } from './paths.ts'

const RELEASE_GAP_MS = 2000

let isTuned = false

export function tuneAllocator(): void {
  if (isTuned) return
  isTuned = true
  const addon = { exports: {} as { release: () => void } }
  try {
    process.dlopen(addon, projectPath('drivers/build/Release/yagi-allocator.node'))
  } catch {
    // The TV does as well without, in more memory.
    return
  }
  setInterval(addon.exports.release, RELEASE_GAP_MS).unref()
}
