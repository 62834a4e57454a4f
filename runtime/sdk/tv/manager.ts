import { core, coreEvents } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { followCore, sourceOf } from './registry.ts'
import { TVSource } from './source.ts'

/** `navigator.tv`. `channelschanged` is Yagi's own event. */
export class TVManager extends EventTarget<{ channelschanged: object }> {
  onchannelschanged: Handler = null

  constructor() {
    super()
    followCore()
    coreEvents.on('channels', () => fire(this, 'channelschanged', {}))
  }

  /** Those with channels come first. */
  async getSources(): Promise<TVSource[]> {
    const views = await core.call('sources.list', {})
    return views.map((view) => TVSource.update(sourceOf(view.type), view))
  }
}
