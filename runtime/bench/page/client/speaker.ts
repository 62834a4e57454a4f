const SAMPLE_RATE = 48_000
const CHANNELS = 2
const SAMPLE_BYTES = 2
/** Blocks are joined end to end until they are this far from the picture, as each correction is a click. */
const MAX_SKEW_S = 0.04

/** Plays blocks of PCM when they are due. A browser keeps it silent until the viewer does something on the page. */
export class Speaker {
  readonly #context = new AudioContext({ sampleRate: SAMPLE_RATE })
  /** Where the last block ends, by the context's clock. */
  #endS = -Infinity

  constructor(showBlocked: (isBlocked: boolean) => void) {
    const report = (): void => showBlocked(this.#context.state !== 'running')
    this.#context.addEventListener('statechange', report)
    report()
  }

  /** From the time that a block is due to the time that it is heard. Wireless headphones make this long. */
  get latencyMs(): number {
    // Not every browser knows its output latency.
    return (this.#context.baseLatency + (this.#context.outputLatency || 0)) * 1000
  }

  /** Takes effect only from a click or a key. */
  unblock(): void {
    if (this.#context.state !== 'running') void this.#context.resume()
  }

  play(pcm: Uint8Array, dueMs: number): void {
    const context = this.#context
    if (context.state !== 'running' || !pcm.length) return
    const dueS = context.currentTime + (dueMs - performance.now()) / 1000
    // On a whole sample, so that the browser does not interpolate across the joins.
    const startS = Math.abs(dueS - this.#endS) > MAX_SKEW_S ? Math.round(dueS * SAMPLE_RATE) / SAMPLE_RATE : this.#endS
    const buffer = toAudioBuffer(pcm)
    this.#endS = startS + buffer.duration
    if (startS < context.currentTime) return
    const source = new AudioBufferSourceNode(context, { buffer })
    source.connect(context.destination)
    source.start(startS)
  }
}

function toAudioBuffer(pcm: Uint8Array): AudioBuffer {
  const length = pcm.length / (CHANNELS * SAMPLE_BYTES)
  const buffer = new AudioBuffer({ length, numberOfChannels: CHANNELS, sampleRate: SAMPLE_RATE })
  const view = new DataView(pcm.buffer, pcm.byteOffset, pcm.length)
  for (let channel = 0; channel < CHANNELS; channel++) {
    const samples = buffer.getChannelData(channel)
    for (let i = 0; i < length; i++) samples[i] = view.getInt16((i * CHANNELS + channel) * SAMPLE_BYTES, true) / 0x8000
  }
  return buffer
}
