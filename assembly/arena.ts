// All memory is set aside here before the first byte is parsed; nothing is allocated afterwards.
// Zeroed bytes grow up from the bottom and scratch bytes down from the top, so that the host can
// use a memory again after wiping only its lower part.

const CACHE_LINE: usize = 64

let top: usize = __heap_base
let bottomOfScratch: usize = (<usize>memory.size()) << 16

/** Zeroed bytes, aligned to a cache line. Traps at start-up if asconfig.json gives too little memory. */
export function reserve(size: usize): usize {
  const start = (top + CACHE_LINE - 1) & ~(CACHE_LINE - 1)
  top = start + size
  if (top > bottomOfScratch) unreachable()
  return start
}

/** Like `reserve`, for a buffer that is written before it is read: it may hold a former stream's bytes. */
export function reserveScratch(size: usize): usize {
  // The spare line keeps a wide load at the very end within the memory.
  if (top + size + 2 * CACHE_LINE > bottomOfScratch) unreachable()
  bottomOfScratch = (bottomOfScratch - size - CACHE_LINE) & ~(CACHE_LINE - 1)
  return bottomOfScratch
}

/** How many bytes, from address 0, must be zero when the module starts. */
export function zeroedBytes(): usize {
  return top
}
