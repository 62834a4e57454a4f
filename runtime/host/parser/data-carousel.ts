import { inflateSync } from 'node:zlib'
import type { ParserEvent } from '../../protocol/tables.ts'
import { readGateway, readObjects, type CarouselObject, type ObjectLocation } from './data-biop.ts'
import { CarouselModules, type Module } from './data-modules.ts'

const MAX_INFLATED_BYTES = 64 << 20
const MAX_ENTRIES = 10_000
const MAX_DEPTH = 32

export interface CarouselFile {
  /** Of the carousel's root. */
  pid: number
  /** Absolute, and never leading out of the root. */
  path: string
  content: Buffer
}

export interface CarouselContents {
  files: CarouselFile[]
  /** Modules and entries left out for being malformed or over a limit. */
  dropped: number
}

const isPlainName = (name: string): boolean => !/^\.{0,2}$|[/\\\p{Cc}]/u.test(name)

/** One walk from the roots, within the limits. */
class Walk implements CarouselContents {
  readonly files: CarouselFile[] = []
  dropped = 0
  readonly #modules = new Map<string, Module>()
  readonly #objects = new Map<Module, Map<string, CarouselObject> | undefined>()
  #bytesLeft = MAX_INFLATED_BYTES
  #entriesLeft = MAX_ENTRIES

  constructor(modules: Module[]) {
    for (const module of modules) {
      const key = `${module.carouselId}.${module.moduleId}`
      this.#modules.set(key, module).set(`${module.pid}.${key}`, module)
    }
  }

  start(pid: number, gateway: string): void {
    const root = this.#unlessMalformed(() => readGateway(Buffer.from(gateway, 'hex')))
    if (root) this.#visit(pid, root, '', [])
  }

  #visit(pid: number, location: ObjectLocation, path: string, ancestors: CarouselObject[]): void {
    const object = this.#find(pid, location)
    if (!object) return
    if ('content' in object) {
      if (path) this.files.push({ pid, path, content: object.content })
    } else if (
      ancestors.includes(object) ||
      ancestors.length > MAX_DEPTH ||
      object.entries.length > this.#entriesLeft
    ) {
      this.dropped++
    } else {
      this.#entriesLeft -= object.entries.length
      for (const entry of object.entries) {
        if (isPlainName(entry.name)) this.#visit(pid, entry.location, `${path}/${entry.name}`, [...ancestors, object])
        else this.dropped++
      }
    }
  }

  /** A carousel may span PIDs, and two services may use one carousel id, so the root's own PID is tried first. */
  #find(pid: number, { carouselId, moduleId, key }: ObjectLocation): CarouselObject | undefined {
    const module =
      this.#modules.get(`${pid}.${carouselId}.${moduleId}`) ?? this.#modules.get(`${carouselId}.${moduleId}`)
    if (!module) return undefined
    if (!this.#objects.has(module))
      this.#objects.set(
        module,
        this.#unlessMalformed(() => readObjects(this.#inflate(module))),
      )
    return this.#objects.get(module)?.get(key)
  }

  #inflate({ bytes, originalSize }: Module): Buffer {
    if (originalSize === undefined) return bytes
    if (originalSize > this.#bytesLeft) throw new RangeError(`A module of ${originalSize} bytes is over the limit`)
    this.#bytesLeft -= originalSize
    return inflateSync(bytes, { maxOutputLength: originalSize })
  }

  #unlessMalformed<Result>(read: () => Result): Result | undefined {
    try {
      return read()
    } catch {
      this.dropped++
      return undefined
    }
  }
}

/** The object carousels of one stream, whose parser has been told to `readCarousels`. */
export class Carousels {
  readonly #modules = new CarouselModules()
  readonly #gateways = new Map<number, string>()

  /** True if `read` may now give something else. */
  take(event: ParserEvent): boolean {
    const { revision } = this.#modules
    const isNewRoot = event.type === 'dsi' && this.#gateways.get(event.pid) !== event.gateway
    if (event.type === 'dsi') this.#gateways.set(event.pid, event.gateway)
    else if (event.type === 'dii') this.#modules.announce(event)
    else if (event.type === 'ddb') this.#modules.add(event)
    return isNewRoot || revision !== this.#modules.revision
  }

  /** What has arrived whole so far. */
  read(): CarouselContents {
    const walk = new Walk(this.#modules.modules)
    for (const [pid, gateway] of this.#gateways) walk.start(pid, gateway)
    return { files: walk.files, dropped: walk.dropped }
  }
}
