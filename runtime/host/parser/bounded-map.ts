/** A map that forgets what was set longest ago, once its values weigh more than a budget. */
export class BoundedMap<Key, Value> {
  readonly #entries = new Map<Key, { value: Value; weight: number }>()
  readonly #budget: number
  #weight = 0

  constructor(budget: number) {
    this.#budget = budget
  }

  get(key: Key): Value | undefined {
    return this.#entries.get(key)?.value
  }

  set(key: Key, value: Value, weight = 1): void {
    this.delete(key)
    this.#entries.set(key, { value, weight })
    this.#weight += weight
    if (this.#weight <= this.#budget) return
    for (const oldest of this.#entries.keys()) {
      this.delete(oldest)
      if (this.#weight <= this.#budget) return
    }
  }

  delete(key: Key): void {
    this.#weight -= this.#entries.get(key)?.weight ?? 0
    this.#entries.delete(key)
  }

  values(): Value[] {
    return Array.from(this.#entries.values(), ({ value }) => value)
  }
}
