// Gives a core the inputs of a trace, with no drivers and no waiting, and compares all that it does.

import { CORE_HEAP_BYTES, coreBuild, runCore } from '../realms/core-image.ts'
import { Realm, compileEngine } from '../realms/realm.ts'
import type { Snapshot } from '../realms/snapshot.ts'
import { failureLine, inputLine, outputLine } from './format.ts'
import { readTrace, type Entry } from './reader.ts'

/** Its texts are lines as a trace has them. */
export interface Difference {
  line: number
  /** The input that the core was handling. Undefined as it boots. */
  cause?: { line: number; text: string }
  /** Either is undefined if nothing more was done. */
  recorded?: string
  replayed?: string
}

export interface Replayed {
  inputs: number
  effects: number
  /** The time that the inputs took to come. */
  spanMs: number
  /** Those that came again, each as its cause. */
  failures: string[]
  isFromSnapshot: boolean
  /** It ran this build's core, and another wrote the trace. */
  isOtherCore: boolean
  /** Why the trace ends. Undefined if it is cut short. */
  ending?: string
  difference?: Difference
}

class Replay {
  readonly result: Replayed = {
    inputs: 0,
    effects: 0,
    spanMs: 0,
    failures: [],
    isFromSnapshot: false,
    isOtherCore: false,
  }
  #realm: Realm<never, never> | undefined
  /** What the core has done, and the trace has yet to show. */
  #effects: string[] = []
  #cause: { line: number; json: string; monotonicMs: number } | undefined
  #isOtherBuild = false
  #hasGap = false

  constructor(private readonly path: string) {}

  get hasGap(): boolean {
    return this.#hasGap
  }

  async take(entry: Entry): Promise<void> {
    const { result, path } = this
    if (entry.is === 'effect') return this.#compare(entry.line, entry.text)
    if (this.#effects.length) return this.#compare(entry.line, undefined)
    if (entry.is === 'input') return this.#deliver(entry)
    this.#realm = this.#cause = undefined
    if (entry.is === 'header') {
      result.ending = undefined
      this.#isOtherBuild = entry.build.core !== coreBuild().core
    } else if (entry.is === 'end') {
      if (!entry.isIntact) throw new Error(`${path} has been changed since it was recorded: its checksum is wrong`)
      result.ending = entry.reason
    } else if (entry.is === 'snapshot') await this.#start(entry.snapshot)
    else if (entry.is === 'boot') await this.#start()
    else this.#hasGap = true
  }

  async #start(snapshot?: Snapshot): Promise<void> {
    const { result } = this
    const realm = (this.#realm = await Realm.create({
      engine: await compileEngine(),
      heapBytes: CORE_HEAP_BYTES,
      memoryBytes: snapshot?.memoryBytes,
      takeJson: (json) => this.#effects.push(outputLine(json)),
      fail: (cause) => {
        this.#effects.push(failureLine(cause))
        result.failures.push(cause)
      },
    }))
    result.isFromSnapshot ||= snapshot !== undefined
    result.isOtherCore ||= !snapshot && this.#isOtherBuild
    if (!snapshot) runCore(realm)
    else if (!realm.resume(snapshot))
      throw new Error(`${this.path} begins with a snapshot of another QuickJS; use the Yagi that wrote it`)
  }

  #deliver(input: Extract<Entry, { is: 'input' }>): void {
    if (!this.#realm) return this.#passOver(input.line)
    this.result.inputs++
    this.result.spanMs += input.monotonicMs - (this.#cause ?? input).monotonicMs
    this.#cause = input
    this.#realm.deliverJson(input.json)
  }

  #compare(line: number, recorded: string | undefined): void {
    if (!this.#realm) return this.#passOver(line)
    const replayed = this.#effects.shift()
    const cause = this.#cause
    if (replayed === recorded) this.result.effects++
    else
      this.result.difference = {
        line,
        cause: cause && { line: cause.line, text: inputLine(cause.json) },
        recorded,
        replayed,
      }
  }

  #passOver(line: number): void {
    if (!this.#hasGap) throw new Error(`${this.path} is damaged: no core has been started by line ${line}`)
  }
}

/** Stops at the first difference. Throws if the file cannot be replayed. */
export async function replayTrace(path: string): Promise<Replayed> {
  await compileEngine()
  const replay = new Replay(path)
  const { result } = replay
  for await (const entries of readTrace(path)) {
    for (const entry of entries) {
      await replay.take(entry)
      if (result.difference) return result
    }
  }
  if (result.inputs) return result
  throw new Error(
    replay.hasGap
      ? `${path} has no snapshot to begin from, as the core was too large to copy; record with --trace`
      : `${path} ends before the core's first message; there is nothing to replay`,
  )
}
