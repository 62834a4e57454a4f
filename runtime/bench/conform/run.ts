// Tries the rules of the driver contract, one after another.

import { messageOf } from '../../host/files.ts'
import { Untried, type Rules } from './rule.ts'
import { CI } from './rules/ci.ts'
import { DECODERS } from './rules/decoders.ts'
import { DEMUX } from './rules/demux.ts'
import { DISPLAY } from './rules/display.ts'
import { ERRORS } from './rules/errors.ts'
import { FRAMING } from './rules/framing.ts'
import { HANDSHAKE } from './rules/handshake.ts'
import { INPUT } from './rules/input.ts'
import { PASSTHROUGH } from './rules/passthrough.ts'
import { PLAYERS } from './rules/players.ts'
import { POWER } from './rules/power.ts'
import { SECOND_DISPLAY } from './rules/second-display.ts'
import { SOUND } from './rules/sound.ts'
import { TAPES } from './rules/tapes.ts'
import { TUNERS } from './rules/tuners.ts'
import { Trial, type Subject } from './trial.ts'

/** A daemon that is only just in time at every step must not hold a rule up for ever. */
const WAITS_PER_RULE = 6
const PARTS = [
  HANDSHAKE,
  FRAMING,
  ERRORS,
  TUNERS,
  DEMUX,
  TAPES,
  PLAYERS,
  CI,
  DECODERS,
  DISPLAY,
  SOUND,
  POWER,
  INPUT,
  PASSTHROUGH,
  SECOND_DISPLAY,
]

export interface Rule {
  /** Such as 4.2: the part, and the place in it. */
  number: string
  sentence: string
  check: Rules[string]
}

export type Verdict = { rule: Rule } & ({ outcome: 'holds' } | { outcome: 'broken' | 'untried'; reason: string })

export const RULES: Rule[] = PARTS.flatMap((rules, part) =>
  Object.entries(rules).map(([sentence, check], place) => ({ number: `${part + 1}.${place + 1}`, sentence, check })),
)

/** `name` is the number of a rule, or of a part. */
export function rulesNamed(name: string): Rule[] {
  return RULES.filter(({ number }) => `${number}.`.startsWith(`${name}.`))
}

async function judge(rule: Rule, trial: Trial): Promise<Verdict> {
  const limitMs = WAITS_PER_RULE * trial.subject.patienceMs
  const overdue = new Promise<never>((_, reject) => {
    const timer = setTimeout(() => reject(new Error(`it took over ${limitMs / 1000} s`)), limitMs)
    trial.atEnd(() => clearTimeout(timer))
  })
  try {
    await Promise.race([rule.check(trial), overdue])
    return { rule, outcome: 'holds' }
  } catch (error) {
    return { rule, outcome: error instanceof Untried ? 'untried' : 'broken', reason: messageOf(error) }
  } finally {
    await trial.end()
  }
}

/** Once the daemon cannot be reached, the rules that are left fail at once. */
export async function* tryRules(subject: Subject, rules: Rule[]): AsyncGenerator<Verdict> {
  let loss: string | undefined
  for (const rule of rules) {
    const trial = loss ?? (await Trial.begin(subject).catch((error) => (loss = `no handshake: ${messageOf(error)}`)))
    yield trial instanceof Trial ? await judge(rule, trial) : { rule, outcome: 'broken', reason: trial }
  }
}
