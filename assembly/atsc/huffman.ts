// Text compressed with a Huffman tree for each previous character (ATSC A/65 annexes C and F).

import { u16At, u8At } from '../bytes'
import { character } from '../json'

const TERMINATOR = 0
const ESCAPE = 27
const LEAF = 0x80

export function putHuffman(trees: usize, start: usize, end: usize): void {
  const bits = (end - start) * 8
  let bit: usize = 0
  let previous = TERMINATOR
  while (true) {
    // No tree follows a character above 127, so the next one is uncompressed too.
    let code = ESCAPE
    if (previous < 0x80) {
      const tree = trees + u16At(trees + previous * 2)
      let node = 0
      for (; node < LEAF; bit++) {
        if (bit == bits) return
        node = u8At(tree + node * 2 + ((u8At(start + (bit >> 3)) >> (7 - <i32>(bit & 7))) & 1))
      }
      code = node - LEAF
    }
    if (code == ESCAPE) {
      if (bit + 8 > bits) return
      code = (u16At(start + (bit >> 3)) >> (8 - <i32>(bit & 7))) & 0xff
      bit += 8
    }
    if (code == TERMINATOR) return
    character(code)
    previous = code
  }
}
