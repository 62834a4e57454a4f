// The studio's side of apps/quiz: the app in its carousel, and the stream events that run it.

import { readFileSync } from 'node:fs'
import { MANIFEST_FILE, parseManifest } from '../../host/packages/manifest.ts'
import { packApp } from '../../host/packages/package.ts'
import { projectPath } from '../../host/paths.ts'
import { applicationComponents } from '../generator/applications.ts'
import { streamEventComponent, type Component, type TimedStreamEvent } from '../generator/components.ts'
import { LOOP_MS } from './line-up.ts'

const QUESTION_EVENT = 1
const ANSWER_EVENT = 2
const ANSWER_SHOWN_MS = 2000

const QUESTIONS = [
  { text: 'Which planet is famous for its bright rings?', options: ['Mars', 'Venus', 'Saturn', 'Mercury'], answer: 2 },
  { text: 'How many hearts does an octopus have?', options: ['One', 'Three', 'Five', 'Eight'], answer: 1 },
  { text: 'What do you call a baby kangaroo?', options: ['A cub', 'A calf', 'A kit', 'A joey'], answer: 3 },
]

function events(): TimedStreamEvent[] {
  const roundMs = LOOP_MS / QUESTIONS.length
  const seconds = Math.floor((roundMs - ANSWER_SHOWN_MS) / 1000)
  return QUESTIONS.flatMap(({ answer, ...question }, index) => {
    const number = index + 1
    const at = (second: number, eventId: number, data: object): TimedStreamEvent => ({
      atMs: index * roundMs + second * 1000,
      eventId,
      data: JSON.stringify({ number, ...data }),
    })
    const countdown = Array.from({ length: seconds }, (_, second) =>
      at(second, QUESTION_EVENT, { ...question, seconds, secondsLeft: seconds - second }),
    )
    return [...countdown, at(seconds, ANSWER_EVENT, { answer })]
  })
}

/** Set-up has bundled the app by now. */
export async function quizComponents(): Promise<Component[]> {
  const path = projectPath('apps/quiz', MANIFEST_FILE)
  const manifest = parseManifest(readFileSync(path), path)
  const from = await packApp({ manifest, source: readFileSync(projectPath('dist/apps/quiz.js'), 'utf8') })
  return [...applicationComponents([{ name: manifest.name, from }]), streamEventComponent(events())]
}
