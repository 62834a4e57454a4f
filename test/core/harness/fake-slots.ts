import { decodeTexts } from '../../../runtime/host/parser/plain-text.ts'
import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'
import type { SlotStatus } from '../../../runtime/protocol/drivers.ts'
import type { Tell } from './fake-host.ts'
import type { FakeTuners } from './fake-tuners.ts'
import type { ScriptedModule } from './scripted-module.ts'

/** CI slots, as the driver shows them. */
export class FakeSlots {
  /** The tuner of each slot. */
  readonly routes = new Map<number, number | undefined>()

  constructor(
    private readonly modules: (ScriptedModule | undefined)[],
    private readonly tuners: FakeTuners,
    private readonly tell: Tell,
  ) {
    tuners.throughSlots = (tuner, multiplex) => {
      const clear = modules.flatMap((module, slot) =>
        this.routes.get(slot) === tuner ? (module?.clearPids ?? []) : [],
      )
      return { ...multiplex, scrambledPids: multiplex.scrambledPids.filter((pid) => !clear.includes(pid)) }
    }
  }

  readonly handlers = {
    'ci.status': ({ slot }) => this.#status(slot),
    'ci.reset': ({ slot }) => this.plug(slot, this.modules[slot]),
    'ci.route': ({ slot, tuner }) => {
      this.routes.set(slot, tuner)
      this.tuners.reportAll()
    },
    'ci.send': ({ slot, spdu }) => this.modules[slot]?.take(spdu),
    'parser.decodeTexts': ({ texts }) => decodeTexts(texts),
  } satisfies Partial<Handlers<HostMethods>>

  plug(slot: number, module: ScriptedModule | undefined): void {
    this.modules[slot] = module
    if (module) this.tell('ci.changed', { ...this.#status(slot), state: 'inserted' })
    this.tell('ci.changed', this.#status(slot))
    module?.start(
      (spdu) => this.tell('ci.received', { slot, spdu }),
      () => this.tuners.reportAll(),
    )
    this.tuners.reportAll()
  }

  /** As in new drivers. The modules remember all. */
  unroute(): void {
    this.routes.clear()
  }

  #status(slot: number): SlotStatus {
    return { slot, state: this.modules[slot] ? 'ready' : 'empty', tuner: this.routes.get(slot) ?? null, packets: 0 }
  }
}
