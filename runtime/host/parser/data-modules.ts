import type { CarouselModule, Ddb, Dii } from '../../protocol/data.ts'
import { BoundedMap } from './bounded-map.ts'

/** For the blocks that are arriving, and again for the whole modules. */
const MAX_BYTES = 64 << 20
const MAX_MODULES = 16_384
/** Charged for each thing kept, so that tiny ones cannot fill the memory. */
const OVERHEAD_BYTES = 512

interface Address {
  pid: number
  carouselId: number
  moduleId: number
}

export type Module = Address & CarouselModule & { bytes: Buffer }

const keyOf = ({ pid, carouselId, moduleId }: Address): string => `${pid}.${carouselId}.${moduleId}`

/** Puts modules together from blocks, which may come before their DII. A version stands until the next is whole. */
export class CarouselModules {
  readonly #announced = new BoundedMap<string, CarouselModule & { blockCount: number }>(MAX_MODULES)
  readonly #arriving = new BoundedMap<string, { version: number; blocks: Map<number, Buffer>; weight: number }>(
    MAX_BYTES,
  )
  readonly #whole = new BoundedMap<string, Module>(MAX_BYTES)

  /** Rises with each module that becomes whole. */
  revision = 0

  get modules(): Module[] {
    return this.#whole.values()
  }

  announce({ pid, carouselId, blockSize, modules }: Dii): void {
    for (const module of modules) {
      const address = { pid, carouselId, moduleId: module.moduleId }
      this.#announced.set(keyOf(address), { ...module, blockCount: Math.ceil(module.size / blockSize) })
      this.#complete(address)
    }
  }

  add({ pid, carouselId, moduleId, version, block, data }: Ddb): void {
    const address = { pid, carouselId, moduleId }
    const key = keyOf(address)
    if (this.#whole.get(key)?.version === version) return
    let arriving = this.#arriving.get(key)
    if (arriving?.version !== version) arriving = { version, blocks: new Map(), weight: 0 }
    if (arriving.blocks.has(block)) return
    arriving.blocks.set(block, Buffer.from(data, 'hex'))
    arriving.weight += data.length / 2 + OVERHEAD_BYTES
    this.#arriving.set(key, arriving, arriving.weight)
    this.#complete(address)
  }

  #complete(address: Address): void {
    const key = keyOf(address)
    const announced = this.#announced.get(key)
    const arriving = this.#arriving.get(key)
    if (!announced || arriving?.version !== announced.version || arriving.blocks.size < announced.blockCount) return
    const blocks = Array.from({ length: announced.blockCount }, (_, block) => arriving.blocks.get(block) ?? [])
    const bytes = Buffer.concat(blocks.flat())
    this.#arriving.delete(key)
    if (bytes.length !== announced.size) return
    this.#whole.set(key, { ...address, ...announced, bytes }, bytes.length + OVERHEAD_BYTES)
    this.revision++
  }
}
