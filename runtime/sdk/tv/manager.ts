import { core, coreEvents } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { intern } from './attributes.ts'
import { TVTunerChangedEvent } from './events.ts'
import { idOf, PhysicalTuner } from './physical-tuner.ts'
import { followCore, sourceOf } from './registry.ts'
import { TVSource } from './source.ts'

type Types = string | string[]

/** `navigator.tv`. `channelschanged` is Yagi's own event. */
export class TVManager extends EventTarget<{ tunerchanged: TVTunerChangedEvent; channelschanged: object }> {
  ontunerchanged: Handler<TVTunerChangedEvent> = null
  onchannelschanged: Handler = null
  readonly #tuners = new Map<number, PhysicalTuner>()

  /** @internal */
  constructor() {
    super()
    followCore()
    coreEvents.on('channels', () => fire(this as TVManager, 'channelschanged', {}))
    coreEvents.on('tuner', ({ tuner, change }) =>
      this.dispatchEvent(new TVTunerChangedEvent('tunerchanged', { operation: change, id: idOf(tuner) })),
    )
  }

  /** All, or those that receive one of the types. Those with channels come first. */
  async getSources(wanted?: Types | { type?: Types; deliverySystem?: Types } | null): Promise<TVSource[]> {
    const types =
      typeof wanted === 'string' || Array.isArray(wanted) ? wanted : (wanted?.deliverySystem ?? wanted?.type)
    return (await core.call('sources.list', {})).flatMap((view) => {
      if (types !== undefined && ![view.type, ...view.types].some((type) => [types].flat().includes(type))) return []
      const source = sourceOf(view.type)
      TVSource.update(source, view)
      return source
    })
  }

  /** One for each physical tuner that is plugged in. */
  async getTuners(): Promise<PhysicalTuner[]> {
    const views = await core.call('tuners.list', {})
    return views.map((view) => intern(this.#tuners, view.id, () => new PhysicalTuner(view)))
  }
}
