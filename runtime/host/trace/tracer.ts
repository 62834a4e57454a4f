import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { crc32 } from 'node:zlib'
import { messageOf } from '../files.ts'
import { coreBuild } from '../realms/core-image.ts'
import { compileEngine } from '../realms/realm.ts'
import type { Snapshot } from '../realms/snapshot.ts'
import { FlightRecorder } from './flight-recorder.ts'
import { BOOT_LINE, endLine, failureLine, headerLine, inputLine, outputLine } from './format.ts'
import { TraceFile } from './trace-file.ts'

const FOLDER = 'traces'
const KEPT_FLIGHTS = 3
const ASKED = 'it was asked for'

/** A TV that restarts in this process goes on in the same file. */
const begun = new Set<string>()

export interface TracerOptions {
  dataDir: string
  /** A file for all that enters and leaves the core. */
  trace?: string
  log: (text: string) => void
}

/** Takes all that crosses the core's port to the flight recorder, and to a trace if one is asked for. */
export class Tracer {
  #takeSnapshot: () => Snapshot | undefined = () => undefined
  #file: TraceFile | undefined
  readonly #recorder = new FlightRecorder(() => this.#takeSnapshot())

  constructor(private readonly options: TracerOptions) {}

  open(): void {
    const { trace, log } = this.options
    if (trace !== undefined) {
      void compileEngine()
      const mode = begun.has(resolve(trace)) ? 'a' : 'w'
      this.#file = new TraceFile(trace, coreBuild(), ({ message }) => log(`${message}; it ends here`), mode)
      begun.add(resolve(trace))
    }
    process.on('uncaughtExceptionMonitor', this.#noteHostFailure).on('SIGUSR2', this.#noteRequest)
  }

  close(): void {
    process.off('uncaughtExceptionMonitor', this.#noteHostFailure).off('SIGUSR2', this.#noteRequest)
    this.#endFile('the TV was switched off')
  }

  noteBoot(takeSnapshot: () => Snapshot | undefined): void {
    this.#takeSnapshot = takeSnapshot
    this.#recorder.noteBoot()
    this.#file?.add(`${BOOT_LINE}\n`)
  }

  noteKey(): void {
    this.#recorder.noteKey()
  }

  noteInput(json: string): void {
    this.#add(inputLine(json))
  }

  noteOutput(json: string): void {
    this.#add(outputLine(json))
  }

  noteFailure(cause: string): void {
    this.#add(failureLine(cause))
    this.#keep('the core failed')
  }

  /** What the flight recorder holds, as a trace. */
  flightRecord(reason = ASKED): Buffer {
    const text = [`${headerLine(coreBuild())}\n`, ...this.#recorder.texts()].join('')
    return Buffer.from(`${text}${endLine(reason, crc32(text))}\n`)
  }

  #add(line: string): void {
    const text = `${line}\n`
    this.#recorder.add(text)
    this.#file?.add(text)
  }

  #endFile(reason: string): void {
    this.#file?.end(reason)
    this.#file = undefined
  }

  readonly #noteRequest = (): void => this.#keep(ASKED)

  readonly #noteHostFailure = (): void => {
    this.#keep('the host failed')
    if (!process.listenerCount('uncaughtException')) this.#endFile('the host failed')
  }

  /** The newest is flight-1.trace. */
  #keep(reason: string): void {
    const { dataDir, log } = this.options
    const pathOf = (age: number): string => join(dataDir, FOLDER, `flight-${age}.trace`)
    try {
      mkdirSync(join(dataDir, FOLDER), { recursive: true })
      for (let age = KEPT_FLIGHTS; age > 1; age--)
        if (existsSync(pathOf(age - 1))) renameSync(pathOf(age - 1), pathOf(age))
      writeFileSync(pathOf(1), this.flightRecord(reason), { mode: 0o600 })
      log(`The flight recorder is saved in ${pathOf(1)}, for \`yagi replay\``)
    } catch (error) {
      log(`The flight recorder is not saved: ${messageOf(error)}`)
    }
  }
}
