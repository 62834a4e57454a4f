// The pictures of all apps, decoded at the size shown, within one budget. The one longest unseen goes first.

import type { Canvas } from '@napi-rs/canvas'
import { createHash } from 'node:crypto'
import type { AppIdentity } from '../../protocol/identity.ts'
import type { ImageProps } from '../../protocol/scene.ts'
import { messageOf } from '../files.ts'
import type { Size } from './image-header.ts'

/** At 1080p: a backdrop, and as much again in cards, with some to spare for scrolling back. */
const BUDGET_BYTES = 20 << 20
/** What an entry counts for at least, so that their number is limited too. */
const ENTRY_BYTES = 16 << 10
const MAX_LOADING = 4
const RETRY_MS = 30_000

export interface ImageOwner extends Pick<AppIdentity, 'trust' | 'hosts'> {
  id?: string
  /** Is told why a picture is not shown. */
  warn?(text: string): void
}

/** The size is in the scene's units. */
export interface Wanted extends Size {
  /** Whatever shows it, from frame to frame. */
  holder: object
  src: string
  fit: ImageProps['fit']
}

export type Picture =
  { state: 'loading' } | { state: 'broken'; sinceMs: number } | { state: 'ready'; id: number; canvas: Canvas }

interface Entry {
  picture: Picture
  bytes: number
  lastFrame: number
  stopper: AbortController
  /** Until its turn has come. */
  load?: () => Promise<void>
}

export class Images {
  /** The one longest unseen is first. */
  readonly #entries = new Map<string, Entry>()
  readonly #digests = new WeakMap<object, { src: string; digest: string }>()
  #bytes = 0
  #frame = 0
  /** Counts down, as the ids of subtitles count up. */
  #lastId = 0
  #loading = 0
  /** One at a time, as each needs room for the whole picture. */
  #decoding: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly scale: { x: number; y: number },
    private readonly changed: () => void,
    private readonly budgetBytes = BUDGET_BYTES,
  ) {}

  get isLoading(): boolean {
    return this.#loading > 0
  }

  /** Asked in each frame for each picture that is seen. */
  get(owner: ImageOwner, { holder, src, fit, ...area }: Wanted): Picture {
    const size = { width: Math.ceil(area.width * this.scale.x), height: Math.ceil(area.height * this.scale.y) }
    // With the rights that it was fetched under, so that no app sees what it could not fetch itself.
    const key = [this.#digestOf(holder, src), size.width, size.height, fit, owner.trust, ...owner.hosts].join(' ')
    const known = this.#entries.get(key)?.picture
    if (known?.state === 'broken' && performance.now() - known.sinceMs > RETRY_MS) this.#drop(key)
    const entry = this.#entries.get(key) ?? this.#create(owner, src, size, fit)
    this.#entries.delete(key)
    this.#entries.set(key, entry)
    entry.lastFrame = this.#frame
    return entry.picture
  }

  /** Gives up on what scrolled past before it came, and starts on what is new. */
  endFrame(): void {
    for (const [key, { picture, lastFrame }] of this.#entries)
      if (lastFrame < this.#frame && (picture.state === 'loading' || this.#bytes > this.budgetBytes)) this.#drop(key)
    // What is in sight is never dropped for another, or the two would take turns for ever.
    for (const entry of [...this.#entries.values()].reverse()) {
      if (this.#bytes <= this.budgetBytes) break
      if (!entry.load) continue
      this.#break(entry)
      this.changed()
    }
    this.#frame++
    this.#loadNext()
  }

  #digestOf(holder: object, src: string): string {
    const known = this.#digests.get(holder)
    if (known?.src === src) return known.digest
    const digest = createHash('sha256').update(src).digest('base64')
    this.#digests.set(holder, { src, digest })
    return digest
  }

  #create(owner: ImageOwner, src: string, size: Size, fit: Wanted['fit']): Entry {
    const stopper = new AbortController()
    const { signal } = stopper
    const load = async (): Promise<void> => {
      try {
        const { fetchImage, decodeImage } = await import('./image-loader.ts')
        const bytes = await fetchImage(src, owner, signal)
        const decoded = this.#decoding.then(() => (signal.throwIfAborted(), decodeImage(bytes, owner, size, fit)))
        this.#decoding = decoded.then(
          () => {},
          () => {},
        )
        entry.picture = { state: 'ready', canvas: await decoded, id: --this.#lastId }
      } catch (error) {
        if (signal.aborted) return
        this.#break(entry)
        owner.warn?.(`Cannot show the image ${src.slice(0, 100)}: ${messageOf(error)}`)
      }
    }
    const bytes = Math.max(ENTRY_BYTES, 4 * size.width * size.height)
    const entry: Entry = { picture: { state: 'loading' }, bytes, lastFrame: this.#frame, stopper, load }
    this.#bytes += bytes
    return entry
  }

  #loadNext(): void {
    for (const entry of this.#entries.values()) {
      if (this.#loading >= MAX_LOADING) return
      if (!entry.load) continue
      this.#loading++
      void entry.load().then(() => {
        this.#loading--
        this.#loadNext()
        this.changed()
      })
      entry.load = undefined
    }
  }

  #break(entry: Entry): void {
    this.#bytes -= entry.bytes - ENTRY_BYTES
    Object.assign(entry, {
      picture: { state: 'broken', sinceMs: performance.now() },
      bytes: ENTRY_BYTES,
      load: undefined,
    })
  }

  #drop(key: string): void {
    const entry = this.#entries.get(key)
    if (!entry) return
    this.#entries.delete(key)
    this.#bytes -= entry.bytes
    entry.stopper.abort()
    // Frees its pixels now, not at some later collection.
    if (entry.picture.state === 'ready') entry.picture.canvas.width = 1
  }
}
