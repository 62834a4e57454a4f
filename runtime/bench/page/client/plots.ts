// The five plots, drawn afresh from the last minute's readings.

import type { Use } from '../../../protocol/resources.ts'
import type { Readings, TunerReading } from '../wire.ts'
import { element, make, makeButton } from './dom.ts'
import { band, drawPlot, makeChart, SPAN, type Series } from './plot.ts'

const HUES = 8
const ERRORS = { continuity: 'Continuity', transport: 'Transport', crc: 'CRC' } as const
/** In order of their colours. */
const USES: Record<Use, string> = {
  live: 'Live TV',
  playback: 'Playback',
  scan: 'Scan',
  recording: 'Recording',
  background: 'Background',
  prediction: 'Next channel',
}
const STATES: Record<TunerReading['state'], string> = {
  idle: 'Free',
  searching: 'Searching',
  locked: 'Locked',
  'no-signal': 'No signal',
  absent: 'Pulled out',
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0)
const hueOfUse = (use: Use): number => Object.keys(USES).indexOf(use)
const usesOf = (tuner: TunerReading | undefined): Use[] => [...new Set(tuner?.holders)].sort()
const formatRate = (bits: number): string =>
  bits < 1e6 ? `${Math.round(bits / 1e3)} kbit/s` : `${Number((bits / 1e6).toFixed(2))} Mbit/s`
const namePid = (pid: number): string => `0x${pid.toString(16).toUpperCase().padStart(4, '0')}`

export class Plots {
  #history: Readings[] = []
  #chosenTuner: number | undefined
  /** So that an app keeps its colour while others come and go. */
  readonly #appHues = new Map<string, number>()

  reset(): void {
    this.#history = []
  }

  add(readings: Readings): void {
    this.#history = [...this.#history, readings].slice(-SPAN)
    const { tuners } = readings
    const choice = element('tuner-choice')
    if (tuners.length && choice.childElementCount !== tuners.length)
      choice.replaceChildren(...tuners.map(({ id }) => this.#makeChoice(id)))
    this.#drawSignal(tuners)
    this.#drawErrors()
    this.#drawRates()
    this.#drawHolders(tuners)
    this.#drawMemory()
  }

  #makeChoice(id: number): HTMLButtonElement {
    const button = makeButton(String(id), () => {
      this.#chosenTuner = id
      this.#drawRates()
    })
    return Object.assign(button, { value: String(id), ariaLabel: `Bit rates of tuner ${id}` })
  }

  #historyOf(tuner: number | undefined): (TunerReading | undefined)[] {
    return this.#history.map(({ tuners }) => tuners.find(({ id }) => id === tuner))
  }

  #hueOf(app: string): number {
    const hue = this.#appHues.get(app) ?? this.#appHues.size % HUES
    this.#appHues.set(app, hue)
    return hue
  }

  #drawSignal(tuners: TunerReading[]): void {
    const series = tuners.flatMap(({ id }) => {
      const tuned = this.#historyOf(id).map((tuner) =>
        tuner?.state === 'idle' || tuner?.state === 'absent' ? undefined : tuner,
      )
      if (!tuned.some(Boolean)) return []
      return (['strength', 'quality'] as const).map((level, index) => ({
        name: `Tuner ${id} ${level}`,
        hue: (id * 2 + index) % HUES,
        values: tuned.map((tuner) => tuner?.[level]),
      }))
    })
    drawPlot(element('signal'), series, { least: 100, format: (level) => `${level}%` })
  }

  #drawErrors(): void {
    const series = (Object.keys(ERRORS) as (keyof typeof ERRORS)[]).map((kind, hue) => ({
      name: ERRORS[kind],
      hue: hue + 2,
      values: this.#history.map(({ tuners }) => sum(tuners.map(({ errorsPerSecond }) => errorsPerSecond[kind]))),
    }))
    drawPlot(element('errors'), series, { least: 10, format: (count) => `${Math.round(count)}/s` })
  }

  /** Until a tuner is chosen, it follows the one that is being watched. */
  #drawRates(): void {
    const tuners = this.#history.at(-1)?.tuners ?? []
    const watched = tuners.find(({ holders }) => holders.includes('live')) ?? tuners.find(({ pids }) => pids.length)
    const shown = this.#chosenTuner ?? (watched ?? tuners[0])?.id
    for (const button of element('tuner-choice').querySelectorAll('button'))
      button.ariaPressed = String(button.value === String(shown))
    const tuned = this.#historyOf(shown)
    const history = tuned.map((tuner) => tuner?.pids ?? [])
    // By all that is known of this multiplex, so that the choice is steady.
    const alike = tuned.filter((tuner) => tuner?.frequencyHz === tuned.at(-1)?.frequencyHz)
    const weights = new Map<number, number>()
    for (const { pid, bitsPerSecond } of alike.flatMap((tuner) => tuner?.pids ?? []))
      weights.set(pid, (weights.get(pid) ?? 0) + bitsPerSecond)
    const heaviest = [...weights]
      .sort(([, a], [, b]) => b - a)
      .slice(0, HUES)
      .map(([pid]) => pid)
      .sort((a, b) => a - b)
    const rates = (counts: (pid: number) => boolean): number[] =>
      history.map((pids) => sum(pids.filter(({ pid }) => counts(pid)).map(({ bitsPerSecond }) => bitsPerSecond)))
    const series: Series[] = heaviest.map((pid, hue) => ({
      name: namePid(pid),
      hue,
      values: rates((other) => other === pid),
    }))
    series.push({ name: 'Other PIDs', hue: 'rest', values: rates((pid) => !heaviest.includes(pid)) })
    drawPlot(element('rates'), series, { least: 1e6, format: formatRate, isStacked: true })
  }

  #drawHolders(tuners: TunerReading[]): void {
    const lanes = tuners.map((now) => {
      const { id, state, frequencyHz } = now
      const bands = this.#historyOf(id).flatMap((tuner, index, { length }) =>
        usesOf(tuner).map((use, row, uses) => band(index - length, row, uses.length, hueOfUse(use))),
      )
      const where = frequencyHz ? `, ${Number((frequencyHz / 1e6).toFixed(1))} MHz` : ''
      const title = make('p', {}, make('b', {}, `Tuner ${id}`), ' ', make('span', {}, STATES[state] + where))
      const lane = make('div', { className: 'lane' }, makeChart(bands, SPAN))
      const holders = usesOf(now).map((use) => make('li', { className: `hue-${hueOfUse(use)}` }, USES[use]))
      return make('div', {}, title, lane, make('ul', { className: 'key' }, ...holders))
    })
    element('holders').replaceChildren(...lanes)
  }

  #drawMemory(): void {
    const names = new Set(this.#history.flatMap(({ apps }) => apps.map(({ id }) => id)))
    const series = [...names].map((name) => ({
      name,
      hue: this.#hueOf(name),
      values: this.#history.map(({ apps }) => {
        const bytes = apps.find(({ id }) => id === name)?.heapBytes
        return bytes === undefined ? undefined : bytes / 2 ** 20
      }),
    }))
    drawPlot(element('memory'), series, { least: 1, format: (megabytes) => `${Number(megabytes.toFixed(2))} MB` })
  }
}
