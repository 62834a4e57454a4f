// Copies a packet's payload in steps of 16 bytes, for which the buffers and the input have room to spare.
// memory.copy is a slow call.

/** Of a packet that has no adaptation field. */
export const FULL_PAYLOAD_BYTES: usize = 184

export function copyPayload(to: usize, from: usize, size: usize): void {
  for (let i: usize = 0; i < size; i += 16) v128.store(to + i, v128.load(from + i))
}

export function copyFullPayload(to: usize, from: usize): void {
  v128.store(to, v128.load(from))
  v128.store(to, v128.load(from, 16), 16)
  v128.store(to, v128.load(from, 32), 32)
  v128.store(to, v128.load(from, 48), 48)
  v128.store(to, v128.load(from, 64), 64)
  v128.store(to, v128.load(from, 80), 80)
  v128.store(to, v128.load(from, 96), 96)
  v128.store(to, v128.load(from, 112), 112)
  v128.store(to, v128.load(from, 128), 128)
  v128.store(to, v128.load(from, 144), 144)
  v128.store(to, v128.load(from, 160), 160)
  store<u64>(to, load<u64>(from, 176), 176)
}
