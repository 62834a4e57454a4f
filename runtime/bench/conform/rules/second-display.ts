import type { SecondDisplay } from '../../../protocol/drivers.ts'
import { same, skip, type Rules } from '../rule.ts'
import type { Trial } from '../trial.ts'
import { look } from '../viewing.ts'

const PIXEL = { x: 8, y: 8, width: 1, height: 1 }
const COLOUR = [250, 120, 10]
const BLACK = [0, 0, 0]

const displayOf = ({ hardware }: Trial): SecondDisplay =>
  hardware.secondDisplay ?? skip('the board has no second display')
const isConnected = async (trial: Trial): Promise<boolean> => (await trial.call('secondDisplay.status', {})).isConnected

/** Says whether it is a fake, which is left as it was found. */
async function plug(trial: Trial, present: boolean): Promise<boolean> {
  const wasPresent = await isConnected(trial)
  const isFake = (await trial.outcome('secondDisplay.plug', { present })) === 'success'
  if (isFake) trial.callAtEnd('secondDisplay.plug', { present: wasPresent })
  return isFake
}

export const SECOND_DISPLAY: Rules = {
  async 'the second display tells whether it is connected, and refuses a drawing that does not fit'(trial) {
    const { width } = displayOf(trial)
    same('the type of isConnected', typeof (await isConnected(trial)), 'boolean')
    const rgba = Buffer.alloc(4)
    await trial.refuses('secondDisplay.draw', { ...PIXEL, rgba: rgba.subarray(1) }, 'invalidArgument')
    await trial.refuses('secondDisplay.draw', { ...PIXEL, x: width, rgba }, 'invalidArgument')
  },

  async 'what is drawn on the second display shows at its commit, and not on the panel'(trial) {
    const display = displayOf(trial)
    trial.needs('capture')
    await plug(trial, true)
    if (!(await isConnected(trial))) skip(`nothing is plugged into ${display.name}`)
    async function colour(): Promise<number[]> {
      const { width, height, rgba } = await trial.call('secondDisplay.capture', {})
      same('the size of the capture', [width, height], [display.width, display.height])
      const at = 4 * (PIXEL.y * width + PIXEL.x)
      return [...rgba.subarray(at, at + 3)]
    }
    trial.callAtEnd('secondDisplay.commit', {})
    trial.callAtEnd('secondDisplay.draw', { ...PIXEL, rgba: Buffer.alloc(4) })
    await trial.call('secondDisplay.draw', { ...PIXEL, rgba: Buffer.of(...COLOUR, 255) })
    await trial.call('ui.commit', {})
    same('the pixel before', await colour(), BLACK)
    await trial.call('secondDisplay.commit', {})
    same('the pixel after', await colour(), COLOUR)
    same('what is lit on the panel', (await look(trial)).lit(), undefined)
    if (!(await plug(trial, false))) return
    await trial.call('secondDisplay.plug', { present: true })
    same('the pixel once it is plugged in again', await colour(), COLOUR)
  },

  async 'plugging and unplugging the second display are notified'(trial) {
    displayOf(trial)
    if (!(await plug(trial, false))) skip('the second display is not a fake')
    const changes = trial.gather('secondDisplay.changed')
    for (const present of [true, false]) {
      await trial.call('secondDisplay.plug', { present })
      await trial.until('secondDisplay.changed tells of it', () => changes.at(-1)?.isConnected === present)
      same('isConnected', await isConnected(trial), present)
    }
  },
}
