// Writes the demo's multiplexes. Set-up runs this.

import { writeFileSync } from 'node:fs'
import { multiplex, type Service } from '../generator/index.ts'
import { demoClip } from './clips.ts'
import { FREE_PREVIEW_MS, LOOP_MS, MULTIPLEXES, multiplexPath, NETWORK, type DemoChannel } from './line-up.ts'
import { quizComponents } from './quiz.ts'

const KEY_PERIOD_MS = 3000

const quiz = await quizComponents()

function serviceOf({ serviceId, number, name, video, audio, isPay, hasQuiz }: DemoChannel): Service {
  const streams = [...(video ? [{ clip: demoClip(video) }] : []), { clip: demoClip(audio), language: 'eng' }]
  const scrambling = isPay ? { clearMs: FREE_PREVIEW_MS, keyPeriodMs: KEY_PERIOD_MS } : undefined
  return {
    serviceId,
    number,
    name,
    provider: NETWORK.name,
    hasPresentFollowing: true,
    hasSchedule: true,
    streams,
    scrambling,
    components: hasQuiz ? quiz : [],
  }
}

const network = MULTIPLEXES.map((entry) => ({
  ...entry,
  originalNetworkId: NETWORK.id,
  services: entry.channels.map(serviceOf),
}))
for (const entry of network)
  writeFileSync(multiplexPath(entry), multiplex({ ...entry, network, networkName: NETWORK.name, durationMs: LOOP_MS }))
