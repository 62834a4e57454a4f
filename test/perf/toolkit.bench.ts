// What yagi:ui costs inside QuickJS, before the host lays out and paints.

import { prepareScript } from '../../runtime/bench/scripts.ts'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import type { Figure } from './measure.ts'

const APP = `
  import { render, List, ListItem, Text, View } from 'yagi:ui'
  const ROUNDS = 50
  async function msEach(element) {
    render(null)
    render(element(0))
    let totalMs = 0
    for (let round = 1; round <= ROUNDS; round++) {
      await new Promise((resolve) => setTimeout(resolve, 20))
      const startMs = Date.now()
      render(element(round))
      totalMs += Date.now() - startMs
    }
    return totalMs / ROUNDS
  }
  const rows = (keyAt) => <View>{Array.from({ length: 100 }, (_, at) => <Text key={keyAt(at)}>{keyAt(at)}</Text>)}</View>
  const item = (at) => <ListItem icon="tv" title={'Channel ' + at} />
  const list = (count) => (round) => <List count={count} itemSize={56} index={round % 20} renderItem={item} />
  console.log(JSON.stringify([
    await msEach((round) => rows((at) => at + round)),
    await msEach((round) => rows((at) => (round % 2 ? 99 - at : at))),
    await msEach(list(30)),
    await msEach(list(10000)),
  ]))`

const MEASURED = [
  'a keyed update of 100 rows, one going and one coming',
  'the same rows, reversed',
  'a step in a list of 30',
  'a step in a list of 10,000',
]

export default async function toolkit(): Promise<Figure[]> {
  const { tv, stop } = await startSimulator({ isThrowAway: true, log: console.error })
  await tv.api.call('setup.await', {})
  const script = await prepareScript(APP, undefined, { permissions: [], log() {} })
  const stopper = new AbortController()
  const line = await new Promise<string>((resolve, reject) => {
    void tv.run({ ...script, signal: stopper.signal, log: (_, text) => resolve(text) }).then(reject)
  })
  stopper.abort()
  await stop()
  return (JSON.parse(line) as number[]).map((value, at) => ({ what: MEASURED[at], value, unit: 'ms' }))
}
