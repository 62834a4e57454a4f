import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { ScreenReader } from '../../runtime/host/speech/screen-reader.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

t.test('a label is spoken from standard input, and cuts the last one short', async (t) => {
  const program = join(scratchFolder(), 'speak')
  const heard = () => (existsSync(`${program}.log`) ? readFileSync(`${program}.log`, 'utf8').trim().split('\n') : [])
  // It never finishes by itself, so the second label is heard only if the first is ended.
  writeFileSync(program, '#!/bin/sh\nprintf "%s: %s\\n" "$*" "$(cat)" >> "$0.log"\nexec sleep 600\n', { mode: 0o755 })
  const reader = new ScreenReader((text) => t.fail(text), program)
  t.teardown(() => reader.setVoice(null))
  reader.follow(['Unheard'])
  reader.follow(['-w $(x) "Größe"'])
  reader.setVoice('de')
  await until('the first is spoken', () => heard().length === 1)
  for (const label of ['Passed over', 'Two\n[[a]]']) reader.follow([label])
  await until('the last is spoken', () => heard().length === 2)
  t.same(heard(), ['--stdin -b 1 -v de: -w $(x) "Größe"', '--stdin -b 1 -v de: Two   a'])

  reader.follow(['No'], ['Recordings', 'Delete it?'])
  await until('a dialog is introduced', () => heard().length === 3)
  reader.follow(['Yes'], ['Recordings', 'Delete it?'])
  await until('its other button is spoken', () => heard().length === 4)
  reader.follow(['Yes'], ['Recordings', 'Are you sure?'])
  await until('the next dialog is introduced', () => heard().length === 5)
  t.same(
    heard()
      .map((line) => line.split(': ')[1])
      .slice(2),
    ['Recordings. Delete it?. No', 'Yes', 'Are you sure?. Yes'],
  )
})

t.test('without espeak-ng it says what to install', async (t) => {
  const line = await new Promise((log) => {
    const reader = new ScreenReader(log, join(scratchFolder(), 'absent'))
    reader.setVoice('en')
    reader.follow(['Home'])
  })
  t.match(line, /install espeak-ng/)
})
