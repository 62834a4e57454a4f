import { core, coreEvents } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { intern } from './attributes.ts'
import { book, type TVAddRecordingOptions } from './booking.ts'
import { cardOf, type TVCICard } from './card.ts'
import { TVCICardChangedEvent, TVTunerChangedEvent, type TVRecordingChangedEvent } from './events.ts'
import { followParentalControl, isParentalControlled } from './parental.ts'
import { idOf, PhysicalTuner } from './physical-tuner.ts'
import {
  listRecordings,
  removeRecording,
  takeRecording,
  type TVGetRecordingsOptions,
  type TVRecording,
} from './recording.ts'
import { followCore, sourceOf } from './registry.ts'
import { TVSource } from './source.ts'
import { storage } from './storage.ts'

type Types = string | string[]

interface ManagerEvents {
  tunerchanged: TVTunerChangedEvent
  recordingchanged: TVRecordingChangedEvent
  cicardchanged: TVCICardChangedEvent
  parentalcontrolchanged: object
  /** Yagi's own. */
  channelschanged: object
}

/** `navigator.tv`. */
export class TVManager extends EventTarget<ManagerEvents> {
  ontunerchanged: Handler<TVTunerChangedEvent> = null
  onrecordingchanged: Handler<TVRecordingChangedEvent> = null
  oncicardchanged: Handler<TVCICardChangedEvent> = null
  onparentalcontrolchanged: Handler = null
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
    coreEvents.on('card', (view) => {
      const card = cardOf(view)
      const { state, casSystemId } = card
      this.dispatchEvent(new TVCICardChangedEvent('cicardchanged', { state, casSystemId, card }))
    })
    coreEvents.on('recording', (news) => takeRecording(this, news))
    followParentalControl(() => fire(this as TVManager, 'parentalcontrolchanged', {}))
  }

  get isParentalControlled(): boolean {
    return isParentalControlled()
  }

  /** In bytes. 0 where the TV cannot record, or the app may not. */
  get totalRecordingSize(): number {
    return storage.view?.totalBytes ?? 0
  }

  get availableRecordingSize(): number {
    return storage.view?.availableBytes ?? 0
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

  /** A conflict is a QuotaExceededError. */
  addRecording(options: TVAddRecordingOptions): Promise<TVRecording> {
    return book(options)
  }

  /** Cancels the booking, and deletes what it has recorded. */
  removeRecording(id: string): Promise<void> {
    return removeRecording(id)
  }

  /** The app's own, or all for a system app. */
  getRecordings(options?: TVGetRecordingsOptions | null): Promise<TVRecording[]> {
    return listRecordings(options)
  }

  /** One for each slot, empty or not. */
  async getCICards(): Promise<TVCICard[]> {
    return (await core.call('ci.cards', {})).map(cardOf)
  }

  /** Until a PIN is set, the old one is ''. */
  async setParentalControlPin(oldPin: string, newPin: string): Promise<void> {
    await core.call('parental.setPin', { pin: String(oldPin), newPin: String(newPin) })
  }

  /** Channel locks and rating limits hold only while it is on. */
  async setParentalControl(pin: string, isLocked: boolean): Promise<void> {
    await core.call('parental.setControlled', { pin: String(pin), isControlled: Boolean(isLocked) })
  }
}
