// What is loaded with the first stream, and not at boot.

export { Captions } from './captions.ts'
export { wholePackets } from './packets.ts'
export { openSource } from './source.ts'
export { SPOOL_BYTES } from './spool.ts'
export { Stream } from './stream.ts'
