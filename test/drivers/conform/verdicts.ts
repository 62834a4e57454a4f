import { rulesNamed, tryRules } from '../../../runtime/bench/conform/run.ts'
import type { Subject } from '../../../runtime/bench/conform/trial.ts'

/** The numbers of the rules by outcome, and each reason. */
export async function verdicts(subject: Omit<Subject, 'patienceMs'>, names: string[], patienceMs = 30_000) {
  const found = { holds: [] as string[], broken: [] as string[], untried: [] as string[], reasons: [] as string[] }
  for await (const verdict of tryRules({ ...subject, patienceMs }, names.flatMap(rulesNamed))) {
    found[verdict.outcome].push(verdict.rule.number)
    if (verdict.outcome !== 'holds') found.reasons.push(`${verdict.rule.number} ${verdict.reason}`)
  }
  return found
}
