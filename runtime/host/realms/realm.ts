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
import { copyPages, restorePages, usedOffsets, type Snapshot } from './snapshot.ts'

const PAGE_BYTES = 65_536
/** What the QuickJS build needs for its own data and stack, and the least it starts with. */
const ENGINE_BYTES = 6 << 20
const INITIAL_PAGES = 256
/** Deeper recursion would overflow the host's stack before QuickJS noticed. */
const STACK_BYTES = 200 << 10
/** Emscripten asks for 20%, 10% and 5% more memory before it lets an allocation fail. */
const GROWTH_ATTEMPTS = 3
const MAX_TIMER_MS = 2 ** 31 - 1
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

export type RealmOptions<Output> = {
  engine: WebAssembly.Module
  heapBytes: number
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
  #wakeTimer: NodeJS.Timeout | undefined
  #evaluation: QuickJSHandle | undefined
  #isClosed = false

  static async create<Input, Output extends { type: string }>(
    options: RealmOptions<Output>,
  ): Promise<Realm<Input, Output>> {
    // QuickJS's own memory limit does not hold, so the cap is on the Wasm memory.
    const maximum = Math.max(INITIAL_PAGES, Math.ceil((options.heapBytes + ENGINE_BYTES) / PAGE_BYTES))
    const wasmMemory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum }) as GrowingMemory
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
    if (realm.#listener) realm.context.setProp(realm.#host, 'listener', realm.#listener)
    return { key: realm.#snapshotKey(source), sent, ...copyPages(realm.memory.buffer, before) }
  }

  private constructor(
    private readonly context: QuickJSContext,
    private readonly memory: GrowingMemory,
    private readonly options: RealmOptions<Output>,
  ) {
    const host = (this.#host = context.newObject())
    context.setProp(
      host,
      'send',
      context.newFunction('send', (json) => void this.#guard(() => this.#take(context.getString(json)))),
    )
    context.setProp(
      host,
      'listen',
      context.newFunction('listen', (listener) => void (this.#listener = listener.dup())),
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

  deliver(message: Delivery<Input>['message']): void {
    const { context } = this
    const delivery: Delivery<Input> = { monotonicMs: performance.now(), wallMs: Date.now(), message }
    this.#turn(() => {
      const json = context.newString(JSON.stringify(delivery))
      if (this.#listener) this.#unwrap(context.callFunction(this.#listener, context.undefined, json)).dispose()
      json.dispose()
    })
  }

  /** The instance is dropped whole: after a fault nothing in it can be trusted, even to free itself. */
  close(): void {
    this.#isClosed = true
    clearTimeout(this.#wakeTimer)
  }

  /** The handles that this side holds must point at the same things in the restored memory. */
  #snapshotKey(source: string): string {
    return [engineChecksum, crc32(source), this.#host.value, this.context.global.value].join(' ')
  }

  #take(json: string): void {
    if ('takeJson' in this.options) return this.options.takeJson(json)
    const message = JSON.parse(json) as Output | WakeRequest
    if (message.type !== 'wake') return this.options.take(message as Output)
    clearTimeout(this.#wakeTimer)
    const delayMs = Math.ceil((message as WakeRequest).atMs - performance.now())
    this.#wakeTimer = setTimeout(() => this.deliver({ type: 'wake' }), Math.min(Math.max(delayMs, 0), MAX_TIMER_MS))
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
