/** Counts what each address has asked for in the present second. */
export class Quota {
  readonly #counts = new Map<string, number>()
  #sinceMs = -Infinity

  constructor(private readonly perSecond: number) {}

  take(address: string): boolean {
    if (performance.now() - this.#sinceMs >= 1000) {
      this.#sinceMs = performance.now()
      this.#counts.clear()
    }
    const count = (this.#counts.get(address) ?? 0) + 1
    this.#counts.set(address, count)
    return count <= this.perSecond
  }
}
