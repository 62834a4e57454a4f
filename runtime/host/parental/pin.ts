import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'
import { NamedError } from '../../protocol/calls.ts'
import type { PinStore } from '../store/pin-store.ts'

/** 16 MB for each hash. Stored hashes depend on it. */
const COST = { N: 2 ** 14, r: 8, p: 1 }
const SALT_BYTES = 16
const HASH_BYTES = 32
const FAILURES_BEFORE_DELAY = 5
const FIRST_DELAY_MS = 30_000
const MAX_DELAY_MS = 3_600_000
const MAX_WAITING = 256

/** On libuv's threads. */
function hashOf(pin: string, salt: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(pin, salt, HASH_BYTES, COST, (error, hash) => (error ? reject(error) : resolve(hash))),
  )
}

function delayMsAfter(failures: number): number {
  if (failures < FAILURES_BEFORE_DELAY) return 0
  return Math.min(FIRST_DELAY_MS * 2 ** (failures - FAILURES_BEFORE_DELAY), MAX_DELAY_MS)
}

/** Checks and changes the PIN, one guess at a time. Until one is set, it is ''. */
export class Pin {
  /** A restart begins the delay anew: the wall clock can be set, so it cannot say how much has been served. */
  #delayFromMs: number
  #queue: Promise<unknown> = Promise.resolve()
  #waiting = 0

  constructor(
    private readonly store: PinStore,
    private readonly monotonicMs = () => performance.now(),
  ) {
    this.#delayFromMs = monotonicMs()
  }

  get isSet(): boolean {
    return this.store.load() !== undefined
  }

  verify(guess: string): Promise<void> {
    return this.#inTurn(() => this.#check(guess))
  }

  /** To '' removes it. */
  change(guess: string, pin: string): Promise<void> {
    return this.#inTurn(async () => {
      if (!/^(\d{4})?$/.test(pin)) throw new NamedError('TypeError', 'A PIN is four digits')
      await this.#check(guess)
      const salt = randomBytes(SALT_BYTES)
      this.store.save(pin ? { salt, hash: await hashOf(pin, salt), failures: 0 } : undefined)
    })
  }

  async #inTurn(work: () => Promise<void>): Promise<void> {
    if (this.#waiting >= MAX_WAITING) throw new NamedError('QuotaExceededError', 'Too many PINs wait to be checked')
    this.#waiting++
    const turn = this.#queue.then(work).finally(() => this.#waiting--)
    this.#queue = turn.catch(() => {})
    return turn
  }

  async #check(guess: string): Promise<void> {
    const stored = this.store.load()
    const wrong = new NamedError('InvalidAccessError', 'The PIN is wrong')
    if (!stored) {
      if (guess) throw wrong
      return
    }
    const leftMs = this.#delayFromMs + delayMsAfter(stored.failures) - this.monotonicMs()
    if (leftMs > 0)
      throw new NamedError('NotAllowedError', `Too many wrong PINs; try again in ${Math.ceil(leftMs / 1000)} seconds`)
    // A guess counts as wrong until it is known to be right.
    this.store.save({ ...stored, failures: stored.failures + 1 })
    this.#delayFromMs = this.monotonicMs()
    if (!timingSafeEqual(await hashOf(guess, stored.salt), stored.hash)) throw wrong
    this.store.save({ ...stored, failures: 0 })
  }
}
