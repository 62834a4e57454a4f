import { readFileSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import {
  RELEASE_SYNC,
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from 'quickjs-emscripten'
import type { Delivery, WakeRequest } from '../../protocol/realm.ts'
import { dependencyPath } from '../paths.ts'
import { RealmClock } from '../realm-clock.ts'
import { copyPages, restorePages, usedOffsets, type Snapshot } from './snapshot.ts'

const PAGE_BYTES = 65_536
/** What the QuickJS build needs for its own data and stack, and the least it starts with. */
const ENGINE_BYTES = 6 << 20
const INITIAL_PAGES = 256
/** Deeper recursion would overflow the host's stack before QuickJS noticed. */
const STACK_BYTES = 200 << 10
/** Emscripten asks for 20%, 10% and 5% more memory before it lets an allocation fail. */
const GROWTH_ATTEMPTS = 3
/** The program's name is copied to the heap, so its length would move all that follows it in a snapshot. */
const ENVIRONMENT: object = { thisProgram: 'yagi' }

let engine: Promise<WebAssembly.Module> | undefined
let engineChecksum = 0

/** QuickJS, compiled once and shared with every worker. */
export function compileEngine(): Promise<WebAssembly.Module> {
  if (engine) return engine
  const bytes = readFileSync(dependencyPath('@jitl/quickjs-wasmfile-release-sync/wasm'))
  engineChecksum = crc32(bytes)
  return (engine = WebAssembly.compile(bytes))
}

/** Known once `compileEngine` has been called. */
export function checksumEngine(): number {
  return engineChecksum
}

export type RealmOptions<Output> = {
  engine: WebAssembly.Module
  heapBytes: number
  /** The size of a snapshot that it is to resume from. */
  memoryBytes?: number
  clock?: RealmClock
  /** Sees the JSON of each message as it crosses, and gives what is to cross in its place. */
  border?: { inward(json: string): string; outward(json: string): string }
  /** The source of a module that the realm imports, if it may. */
  findModule?(name: string): string | undefined
  /** Answers `yagiHost.ask`. If it throws, the realm fails. */
  ask?(json: string): string
  /** Called once, after which the realm does nothing more. */
  fail(cause: string): void
} & (
  | { take(message: Output): void }
  /** For a realm that is not trusted: takes all that it sends, unread. If it throws, the realm fails. */
  | { takeJson(json: string): void }
)

type GrowingMemory = WebAssembly.Memory & { grow(pages: number): number }

/** Calls `exhausted` when the memory cannot grow, which code in the realm could otherwise catch and hide. */
function watchGrowth(memory: GrowingMemory, exhausted: () => void): void {
  const grow = memory.grow.bind(memory)
  let refusals = 0
  memory.grow = (pages) => {
    try {
      const before = grow(pages)
      refusals = 0
      return before
    } catch (error) {
      if (++refusals === GROWTH_ATTEMPTS) exhausted()
      throw error
    }
  }
}

/** A QuickJS instance with a memory of its own, and messages as its only way in and out. */
export class Realm<Input, Output extends { type: string }> {
  readonly #host: QuickJSHandle
  #listener: QuickJSHandle | undefined
  readonly #clock: RealmClock
  #evaluation: QuickJSHandle | undefined
  #isClosed = false

  static async create<Input, Output extends { type: string }>(
    options: RealmOptions<Output>,
  ): Promise<Realm<Input, Output>> {
    // QuickJS's own memory limit does not hold, so the cap is on the Wasm memory.
    const maximum = Math.max(INITIAL_PAGES, Math.ceil((options.heapBytes + ENGINE_BYTES) / PAGE_BYTES))
    const initial = options.memoryBytes ? options.memoryBytes / PAGE_BYTES : INITIAL_PAGES
    const wasmMemory = new WebAssembly.Memory({ initial, maximum }) as GrowingMemory
    const quickJs = await newQuickJSWASMModuleFromVariant(
      newVariant(RELEASE_SYNC, { wasmModule: options.engine, wasmMemory, emscriptenModule: ENVIRONMENT }),
    )
    const runtime = quickJs.newRuntime({ maxStackSizeBytes: STACK_BYTES })
    runtime.setModuleLoader(
      (name) => options.findModule?.(name) ?? { error: new Error(`There is no module ${name}`) },
      (_importer, name) => name.replace(/^\.\//, ''),
    )
    const realm = new Realm<Input, Output>(runtime.newContext(), wasmMemory, options)
    watchGrowth(wasmMemory, () => realm.#fail(`It ran out of memory: its heap is ${options.heapBytes / 2 ** 20} MB`))
    return realm
  }

  /** Runs a module that needs no message to finish, in a realm of its own. */
  static async snapshot(
    options: Pick<RealmOptions<never>, 'engine' | 'heapBytes'>,
    source: string,
    name: string,
  ): Promise<Snapshot> {
    const sent: string[] = []
    let failure: string | undefined
    const realm = await Realm.create({
      ...options,
      takeJson: (json) => sent.push(json),
      fail: (cause) => (failure = cause),
    })
    const before = usedOffsets(realm.memory.buffer)
    realm.evaluate(source, name)
    if (failure !== undefined || realm.isEvaluating) throw new Error(`${name} did not finish: ${failure ?? 'it waits'}`)
    return { key: realm.#snapshotKey(source), sent, ...copyPages(realm.memory.buffer, before) }
  }

  private constructor(
    private readonly context: QuickJSContext,
    private readonly memory: GrowingMemory,
    private readonly options: RealmOptions<Output>,
  ) {
    this.#clock = options.clock ?? new RealmClock()
    const host = (this.#host = context.newObject())
    context.setProp(
      host,
      'send',
      context.newFunction('send', (json) => void this.#guard(() => this.#take(context.getString(json)))),
    )
    context.setProp(
      host,
      'listen',
      context.newFunction('listen', (listener) => {
        this.#listener = listener.dup()
        // Where a snapshot keeps it.
        context.setProp(host, 'listener', listener)
      }),
    )
    context.setProp(
      host,
      'ask',
      context.newFunction('ask', (json) =>
        context.newString(this.#guard(() => options.ask?.(context.getString(json))) ?? 'null'),
      ),
    )
    context.setProp(context.global, 'yagiHost', host)
  }

  get isEvaluating(): boolean {
    return this.#evaluation !== undefined
  }

  /** Runs a module. If it throws, now or after an await, the realm fails. */
  evaluate(source: string, name: string): void {
    this.#turn(() => {
      this.#evaluation = this.#unwrap(this.context.evalCode(source, name, { type: 'module' }))
    })
  }

  /** In a new realm, does what evaluating `source` would. False if the snapshot is of something else. */
  restore(source: string, snapshot: Snapshot): boolean {
    const { buffer } = this.memory
    if (snapshot.key !== this.#snapshotKey(source) || snapshot.memoryBytes !== buffer.byteLength) return false
    restorePages(buffer, snapshot)
    this.#listener = this.context.getProp(this.#host, 'listener')
    for (const json of snapshot.sent) this.#guard(() => this.#take(json))
    return true
  }

  /** Between turns, the state that `resume` goes on from. Undefined if it has failed, or has over `maxBytes`. */
  copy(maxBytes: number): Snapshot | undefined {
    const { buffer } = this.memory
    if (this.#isClosed || buffer.byteLength > maxBytes) return undefined
    return { key: this.#snapshotKey(''), sent: [], ...copyPages(buffer) }
  }

  /** In a new realm. A copy holds its own code. False if it is of another engine. */
  resume(copy: Snapshot): boolean {
    if (copy.key !== this.#snapshotKey('')) return false
    new Uint8Array(this.memory.buffer).fill(0)
    return this.restore('', copy)
  }

  deliver(message: Delivery<Input>['message']): void {
    const { monotonicMs, wallMs } = this.#clock
    this.#guard(() => this.deliverJson(JSON.stringify({ monotonicMs, wallMs, message } satisfies Delivery<Input>)))
  }

  /** Takes a whole `Delivery`, with its times. */
  deliverJson(delivery: string): void {
    const { context } = this
    this.#turn(() => {
      const json = context.newString(this.options.border?.inward(delivery) ?? delivery)
      if (this.#listener) this.#unwrap(context.callFunction(this.#listener, context.undefined, json)).dispose()
      json.dispose()
    })
  }

  /** What its values take. It walks the heap, so it is for when someone is looking. */
  heapUsedBytes(): number {
    return this.#guard(() => Number(/^memory used +\d+ +(\d+)/m.exec(this.context.runtime.dumpMemoryUsage())?.[1])) ?? 0
  }

  /** The instance is dropped whole: after a fault nothing in it can be trusted, even to free itself. */
  close(): void {
    this.#isClosed = true
    this.#clock.clearAlarm()
  }

  /** The handles that this side holds must point at the same things in the restored memory. */
  #snapshotKey(source: string): string {
    return [engineChecksum, crc32(source), this.#host.value, this.context.global.value].join(' ')
  }

  #take(sent: string): void {
    const json = this.options.border?.outward(sent) ?? sent
    if ('takeJson' in this.options) return this.options.takeJson(json)
    const message = JSON.parse(json) as Output | WakeRequest
    if (message.type !== 'wake') return this.options.take(message as Output)
    this.#clock.setAlarm((message as WakeRequest).atMs, () => this.deliver({ type: 'wake' }))
  }

  #turn(enter: () => void): void {
    this.#guard(() => {
      enter()
      const jobs = this.context.runtime.executePendingJobs()
      if (jobs.error) throw new Error(this.#describe(jobs.error))
      this.#checkEvaluation()
    })
  }

  /** What `work` throws fails the realm, and is never an exception that code in it could catch. */
  #guard<Result>(work: () => Result): Result | undefined {
    try {
      return this.#isClosed ? undefined : work()
    } catch (error) {
      this.#fail(error instanceof Error ? error.message : String(error))
      return undefined
    }
  }

  #fail(cause: string): void {
    if (this.#isClosed) return
    this.close()
    this.options.fail(cause)
  }

  #checkEvaluation(): void {
    const state = this.#evaluation && this.context.getPromiseState(this.#evaluation)
    if (state?.type === 'rejected') throw new Error(this.#describe(state.error))
    if (state?.type === 'fulfilled') this.#evaluation = undefined
  }

  #unwrap(result: { error: QuickJSHandle } | { value: QuickJSHandle; error?: undefined }): QuickJSHandle {
    if (result.error) throw new Error(this.#describe(result.error))
    return result.value
  }

  #describe(handle: QuickJSHandle): string {
    const thrown: unknown = this.context.dump(handle)
    if (thrown === null || typeof thrown !== 'object') return `Uncaught ${JSON.stringify(thrown)}`
    const { name, message, stack = '' } = thrown as Partial<Error>
    return message === undefined ? `Uncaught ${JSON.stringify(thrown)}` : `${name}: ${message}\n${stack}`.trim()
  }
}
