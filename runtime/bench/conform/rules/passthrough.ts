import { same, skip, type Rules } from '../rule.ts'
import type { Trial } from '../trial.ts'
import { look, seesPicture } from '../viewing.ts'

const WHITE = { width: 16, height: 16, rgba: Buffer.alloc(16 * 16 * 4, 255) }
const plane = 0

const firstPort = ({ hardware }: Trial): string =>
  hardware.passthroughs?.[0] ?? skip('the board has no pass-through port')

export const PASSTHROUGH: Rules = {
  async 'a pass-through port tells whether it is connected, and one that is not listed is refused'(trial) {
    firstPort(trial)
    for (const port of trial.hardware.passthroughs ?? []) {
      const status = await trial.call('passthrough.status', { port })
      same('the port, and the type of isConnected', [status.port, typeof status.isConnected], [port, 'boolean'])
    }
    await trial.refuses('passthrough.show', { port: 'no such port', plane }, 'notFound')
  },

  async "a port's picture is on the plane only while it is shown, connected and not blanked"(trial) {
    const port = firstPort(trial)
    trial.needs('decode')
    const changes = trial.gather('passthrough.changed')
    const isFake = (await trial.outcome('passthrough.plug', { port, ...WHITE })) === 'success'
    if (isFake) trial.callAtEnd('passthrough.plug', { port })
    const isDark = async (when: string): Promise<void> =>
      same(`what is lit ${when}`, (await look(trial)).lit(), undefined)
    await isDark('before it is shown')
    trial.callAtEnd('passthrough.hide', { plane })
    const { isConnected } = await trial.call('passthrough.show', { port, plane })
    if (!isFake && !isConnected) skip(`nothing is plugged into ${port}`)
    same('isConnected', isConnected, true)
    await seesPicture(trial)
    trial.callAtEnd('plane.set', { plane, blank: false })
    await trial.call('plane.set', { plane, blank: true })
    await isDark('on a blank plane')
    await trial.call('plane.set', { plane, blank: false })
    if (isFake) {
      await trial.call('passthrough.plug', { port })
      await trial.until('passthrough.changed tells of the unplugging', () => changes.at(-1)?.isConnected === false)
      await isDark('once it is unplugged')
      await trial.call('passthrough.plug', { port, ...WHITE })
    }
    await seesPicture(trial)
    await trial.call('passthrough.hide', { plane })
    await isDark('once it is hidden')
  },
}
