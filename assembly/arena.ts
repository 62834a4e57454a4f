// All memory is set aside here while the module starts; nothing is allocated afterwards.

let top: usize = __heap_base

/** Zeroed bytes, aligned to a cache line. Traps at start-up if asconfig.json gives too little memory. */
export function reserve(size: usize): usize {
  const start = (top + 63) & ~(<usize>63)
  top = start + size
  if (top > (<usize>memory.size()) << 16) unreachable()
  return start
}
