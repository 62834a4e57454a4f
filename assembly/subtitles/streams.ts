// Hands each PES packet of a chosen PID to its subtitle decoder.

/** `pes` is a whole packet, from its start code. `pts` is in 33 bits, or -1. */
export function readPes(_pid: i32, _pes: usize, _end: usize, _pts: i64): void {}

/** Told of every track in every new PMT, with its descriptors. No event may be opened here. */
export function noteTrack(_pid: i32, _streamType: i32, _descriptors: usize, _end: usize): void {}

/** The stream has ended. */
export function finish(): void {}
