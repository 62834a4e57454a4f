import { mock } from 'node:test'
import t from 'tap'
import { Reviver } from '../../runtime/host/apps/system-apps.ts'

t.test('a system app that crashes is restarted five times, and not once the viewer has moved on', (t) => {
  mock.timers.enable({ apis: ['setTimeout'] })
  t.teardown(() => mock.timers.reset())
  const story: string[] = []
  const reviver = new Reviver(
    (id) => Promise.resolve(story.push(id)),
    (text) => story.push(text),
  )
  reviver.crashed('home')
  reviver.cancel()
  for (let crash = 0; crash < 6; crash++) {
    reviver.crashed('guide')
    mock.timers.runAll()
  }
  t.same(story, [...Array<string>(5).fill('guide'), 'guide keeps failing, so it stays closed'])
  t.end()
})
