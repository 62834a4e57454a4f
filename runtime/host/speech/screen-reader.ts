import { spawn, type ChildProcess } from 'node:child_process'
import type { Language } from '../../protocol/preferences.ts'

const MAX_LABEL_LENGTH = 1000
/** Reads UTF-8 from standard input, so that no label is ever part of a command. */
const ARGUMENTS = ['--stdin', '-b', '1']

/** espeak-ng takes `[[` for the start of phonemes, and control characters for commands. */
function plain(label: string): string {
  return label
    .slice(0, MAX_LABEL_LENGTH)
    .replace(/[\p{Cc}[\]]/gu, ' ')
    .trim()
}

/** Speaks the label of what has the focus. One process speaks at a time, and a new label cuts it short. */
export class ScreenReader {
  #language: Language | null = null
  #label = ''
  #groups: string[] = []
  /** What is said before the label, until it has been handed to a speaker. */
  #introduction: string[] = []
  #speaker: ChildProcess | undefined
  #isWaiting = false
  #hasReportedFault = false

  constructor(
    private readonly log: (text: string) => void,
    private readonly program = 'espeak-ng',
  ) {}

  /** Null switches it off. */
  setVoice(language: Language | null): void {
    if (language === this.#language) return
    this.#language = language
    this.#interrupt()
  }

  /** `groups` are the labels around the focus, outermost first. Each is spoken once, as the focus enters it. */
  follow(labels: string[], groups: string[] = []): void {
    const label = plain(labels.at(-1) ?? '')
    const around = [...new Set(groups.map(plain))].filter((group) => group && group !== label)
    const entered = around.filter((group) => !this.#groups.includes(group))
    this.#groups = around
    if (label === this.#label && !entered.length) return
    this.#introduction = [...this.#introduction.filter((group) => around.includes(group)), ...entered]
    this.#label = label
    this.#interrupt()
  }

  #interrupt(): void {
    this.#isWaiting = true
    if (this.#speaker) this.#speaker.kill('SIGKILL')
    else this.#speak()
  }

  #speak(): void {
    this.#isWaiting = false
    const text = [...this.#introduction.splice(0), this.#label].join('. ')
    if (!this.#language || !this.#label) return
    const speaker = spawn(this.program, [...ARGUMENTS, '-v', this.#language], { stdio: ['pipe', 'ignore', 'ignore'] })
    this.#speaker = speaker
    speaker.on('error', (error) => {
      if (!this.#hasReportedFault) this.log(`The screen reader is silent; install espeak-ng (${error.message})`)
      this.#hasReportedFault = true
    })
    speaker.on('close', () => {
      this.#speaker = undefined
      if (this.#isWaiting) this.#speak()
    })
    // One that is cut short never reads its text.
    speaker.stdin.on('error', () => {}).end(`${text}\n`)
  }
}
