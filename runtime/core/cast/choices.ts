import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { CastSettings, CastView } from '../../protocol/cast.ts'
import type { Basis } from '../basis.ts'

const FACTORY_NAME = 'Yagi TV'
const MAX_KNOWN_ADDRESSES = 64

type Chosen = NonNullable<CastSettings['cast']>

/** What the viewer has chosen about casting, over what the board says. It has the host listen to match. */
export class Choices extends Emitter<{ changed: CastView }> {
  /** Known once the TV has listened. */
  deviceId = ''

  constructor(private readonly basis: Pick<Basis, 'port' | 'boot' | 'settings'>) {
    super()
    if (this.view.isOn) basis.port.detach(this.#listen(this.view.name))
  }

  get view(): CastView {
    const board = this.basis.boot.cast
    const { isOn = board?.start === 'on', name = board?.name ?? FACTORY_NAME, guests = 'open' } = this.#chosen
    return { isOn: isOn || board?.start === 'forced', name, guests, knownSenders: this.#known.length }
  }

  admits(address: string): boolean {
    return (this.#chosen.guests ?? 'open') === 'open' || this.#known.includes(address)
  }

  async change(change: Omit<Chosen, 'knownAddresses'>): Promise<void> {
    const before = this.view
    const { isOn, name, guests } = { ...before, ...change }
    if (!isOn && this.basis.boot.cast?.start === 'forced')
      throw new NamedError('InvalidStateError', 'The TV was started with --cast, so casting stays on')
    if (isOn && (!before.isOn || name !== before.name)) await this.#listen(name)
    if (!isOn && before.isOn) await this.basis.port.call('cast.stopListening', {})
    // Anyone with the remote could have approved those who are known so far.
    this.#save(guests === 'pin' && before.guests !== 'pin' ? { ...change, knownAddresses: [] } : change)
  }

  remember(address: string): void {
    this.#save({ knownAddresses: [...new Set([...this.#known, address])].slice(-MAX_KNOWN_ADDRESSES) })
  }

  forgetAll(): void {
    this.#save({ knownAddresses: [] })
  }

  get #chosen(): Chosen {
    return this.basis.settings.get('cast') ?? {}
  }

  get #known(): string[] {
    return this.#chosen.knownAddresses ?? []
  }

  async #listen(name: string): Promise<void> {
    this.deviceId = (await this.basis.port.call('cast.listen', { name })).deviceId
  }

  #save(change: Chosen): void {
    this.basis.settings.set('cast', { ...this.#chosen, ...change })
    this.emit('changed', this.view)
  }
}
