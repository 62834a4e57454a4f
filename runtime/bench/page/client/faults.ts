// The fault controls. A button is lit while the TV says that its fault is in force, whoever gave it.

import type { ActiveFault, Fault } from '../../faults/kinds.ts'
import { FAULTS_PATH, type FaultOrder } from '../wire.ts'
import { element, make, makeButton } from './dom.ts'
import { post, tell } from './post.ts'

const HOUR_MS = 3_600_000

type Row = [label: string, choices: [text: string, fault: Fault][]]

const jumps = (kind: 'jumpClock' | 'jumpSystemClock'): Row[1] => [
  ['−1 hour', { kind, byMs: -HOUR_MS }],
  ['+1 hour', { kind, byMs: HOUR_MS }],
  ['+1 day', { kind, byMs: 24 * HOUR_MS }],
]

const rowsFor = (tuners: number[]): Row[] => [
  [
    'Signal',
    [
      ['Weak', { kind: 'fade', strength: 35, quality: 40, overMs: 3000 }],
      ['Fading', { kind: 'fade', overMs: 10_000 }],
      ['Lost', { kind: 'loseSignal' }],
    ],
  ],
  [
    'Bit errors',
    [
      ['10⁻⁶', { kind: 'bitErrors', rate: 1e-6 }],
      ['10⁻⁵', { kind: 'bitErrors', rate: 1e-5 }],
      ['10⁻⁴', { kind: 'bitErrors', rate: 1e-4 }],
      ['10⁻³', { kind: 'bitErrors', rate: 1e-3 }],
    ],
  ],
  ['Lost packets', [0.1, 1, 10].map((percent) => [`${percent}%`, { kind: 'losePackets', rate: percent / 100 }])],
  [
    'Next lock',
    [
      ['Takes 3 s', { kind: 'slowLock', lockMs: 3000 }],
      ['Fails', { kind: 'failLock' }],
    ],
  ],
  [
    'Pull out',
    [
      ...tuners.map((tuner): Row[1][number] => [`Tuner ${tuner}`, { kind: 'pullTuner', tuner }]),
      ['Module', { kind: 'pullModule' }],
    ],
  ],
  [
    'Disk',
    [
      ['Full', { kind: 'disk', state: 'full' }],
      ['Slow', { kind: 'disk', state: 'slow' }],
      ['Gone', { kind: 'disk', state: 'removed' }],
      ['Broken', { kind: 'disk', state: 'broken' }],
    ],
  ],
  ['Broadcast clock', jumps('jumpClock')],
  ['System clock', jumps('jumpSystemClock')],
  [
    'Drivers',
    [
      ['Slow', { kind: 'slowDrivers', delayMs: 200 }],
      ['Hang', { kind: 'hangDrivers' }],
      ['Kill', { kind: 'killDrivers' }],
    ],
  ],
]

/** Its kind and settings in words, which are the same for two faults that are alike. */
function describe(fault: Fault): string {
  const settings = Object.entries(fault).filter(([name]) => name !== 'id' && name !== 'kind')
  return [fault.kind, ...settings.map(([name, value]) => `${name} ${String(value)}`).sort()].join(', ')
}

export class FaultControls {
  #active: ActiveFault[] = []
  #tuners: number[] = []
  #layout = ''

  constructor() {
    element('fault-heading').append(
      Object.assign(
        makeButton('Clear all', () => void this.#order({ clear: 'all' })),
        { id: 'clear' },
      ),
    )
    this.show([], [])
  }

  show(active: ActiveFault[], tuners: number[]): void {
    this.#active = active
    // The drivers list no tuner while they restart.
    if (tuners.length) this.#tuners = tuners
    const rows = rowsFor(this.#tuners)
    const offered = rows.flatMap(([, choices]) => choices.map(([, fault]) => describe(fault)))
    const others = active.filter((fault) => !offered.includes(describe(fault)))
    if (others.length) rows.push(['Given by a test', others.map((fault) => [describe(fault), fault])])
    // Only on a change, or a button would lose the focus every second.
    const layout = JSON.stringify(rows)
    if (layout !== this.#layout) element('fault-rows').replaceChildren(...rows.map((row) => this.#makeRow(row)))
    this.#layout = layout
    for (const button of element('fault-rows').querySelectorAll('button'))
      button.ariaPressed = String(active.some((fault) => describe(fault) === button.value))
    element<HTMLButtonElement>('clear').disabled = !active.length
  }

  #makeRow([label, choices]: Row): HTMLElement {
    const buttons = choices.map(([text, fault]) =>
      Object.assign(
        makeButton(text, () => void this.#toggle(fault)),
        { value: describe(fault) },
      ),
    )
    const group = make('div', { className: 'choices', role: 'group', ariaLabel: label }, ...buttons)
    return make('div', {}, make('h3', {}, label), group)
  }

  #toggle(fault: Fault): Promise<void> {
    const given = this.#active.find((other) => describe(other) === describe(fault))
    return this.#order(given ? { clear: given.id } : { apply: fault })
  }

  async #order(order: FaultOrder): Promise<void> {
    tell(element('fault-status'), '')
    try {
      this.show(await post<ActiveFault[]>(FAULTS_PATH, JSON.stringify(order)), this.#tuners)
    } catch (error) {
      tell(element('fault-status'), error as Error)
    }
  }
}
