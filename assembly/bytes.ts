// Big-endian fields, read from addresses.

export function u8At(at: usize): i32 {
  return load<u8>(at)
}

export function u16At(at: usize): i32 {
  return ((<i32>load<u8>(at)) << 8) | load<u8>(at, 1)
}

export function u32At(at: usize): u32 {
  return bswap<u32>(load<u32>(at))
}

/** A length in the low 12 bits of two bytes. */
export function lengthAt(at: usize): usize {
  return u16At(at) & 0x0fff
}

/** A PID in the low 13 bits of two bytes. */
export function pidAt(at: usize): i32 {
  return u16At(at) & 0x1fff
}
