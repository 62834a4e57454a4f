import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'

export class FakeSecondDisplay {
  isConnected = true
  /** The client whose presentation is on it. */
  shown: number | null = null

  readonly handlers: Handlers<Pick<HostMethods, 'secondDisplay.status' | 'screen.showPresentation'>> = {
    'secondDisplay.status': () => ({ isConnected: this.isConnected }),
    'screen.showPresentation': ({ client }) => void (this.shown = client),
  }
}
