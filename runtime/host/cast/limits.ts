// What a Cast peer may cost the TV. docs/cast-wire.md states them.

export const CAST_LIMITS = {
  /** Those still in their handshake count too. */
  senders: 64,
  outgoing: 8,
  handshakeMs: 10_000,
  /** A peer that has been quiet for this long is pinged, and again as often. */
  pingMs: 5000,
  silenceMs: 20_000,
  messagesPerSecond: 200,
  burstMessages: 1000,
  /** A message counts once more for each of these. */
  bytesPerMessage: 4096,
  unsentBytes: 1024 * 1024,
}

export type CastLimits = typeof CAST_LIMITS
