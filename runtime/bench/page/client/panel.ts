/** More than are ever waiting for their time; reached only while the tab is hidden and is not painted. */
const MAX_WAITING_PICTURES = 24

/** Shows each picture on a canvas when it is due. */
export class Panel {
  readonly #waiting: { bitmap: ImageBitmap; dueMs: number }[] = []
  readonly #context: ImageBitmapRenderingContext | null
  #turn: Promise<unknown> = Promise.resolve()

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.#context = canvas.getContext('bitmaprenderer', { alpha: false })
  }

  /** Resolves when the picture is decoded, or has proved not to be one. */
  show(jpeg: Uint8Array<ArrayBuffer>, dueMs: number): Promise<unknown> {
    const decoding = createImageBitmap(new Blob([jpeg], { type: 'image/jpeg' })).catch(console.warn)
    // Decoded side by side, but queued in order.
    return (this.#turn = this.#turn.then(() => decoding).then((bitmap) => bitmap && this.#queue(bitmap, dueMs)))
  }

  #queue(bitmap: ImageBitmap, dueMs: number): void {
    if (!this.#waiting.length) requestAnimationFrame(() => this.#paint())
    if (this.#waiting.push({ bitmap, dueMs }) > MAX_WAITING_PICTURES) this.#waiting.shift()?.bitmap.close()
  }

  #paint(): void {
    const nowMs = performance.now()
    const due = this.#waiting.splice(0, this.#waiting.findLastIndex(({ dueMs }) => dueMs <= nowMs) + 1)
    const newest = due.pop()?.bitmap
    for (const { bitmap } of due) bitmap.close()
    if (newest) {
      const { width, height } = newest
      if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height })
      this.#context?.transferFromImageBitmap(newest)
    }
    if (this.#waiting.length) requestAnimationFrame(() => this.#paint())
  }
}
