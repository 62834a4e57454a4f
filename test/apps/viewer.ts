import type { Tv } from '../../runtime/bench/index.ts'
import { until } from '../fixtures/until.ts'

/** That app would start some keys later, and has no focus until it has drawn itself. */
const OPENS_ANOTHER_APP = /^(Open the guide|Recordings)$/

/** Works an app by its keys, and reads its focus as a screen reader would. */
export function viewerOf(tv: Tv) {
  async function press(...keys: string[]) {
    for (const key of keys) await tv.remote.press(key)
  }
  const focusOn = (label: RegExp) =>
    until(`the focus is on ${label}`, async () => (await tv.screen.focus()).find((other) => label.test(other)))
  const sees = (text: RegExp) =>
    until(`the screen shows ${text}`, async () => (await tv.screen.text()).find((other) => text.test(other)))

  /** Gives the presses after which there was not exactly one focus. An app that has left is opened again. */
  async function wander(app: string, keys: string[], presses: number) {
    const faults: string[] = []
    let seed = 8
    for (let count = 0; count < presses; count++) {
      const key = keys[(seed = (seed * 48_271) % 0x7fffffff) % keys.length]
      if (key === 'Enter' && OPENS_ANOTHER_APP.test((await tv.screen.focus())[0])) continue
      await press(key)
      const labels = await tv.screen.focus()
      if (labels.length === 1) continue
      const mayHaveLeft = !labels.length && (key === 'Enter' || key === 'GoBack')
      if (!mayHaveLeft) faults.push(`${count} ${key}: ${JSON.stringify(labels)}`)
      await until('it opens again', () =>
        tv.launch(app).then(
          () => true,
          () => false,
        ),
      )
      await focusOn(/./)
    }
    return faults
  }
  return { press, focusOn, sees, wander }
}
