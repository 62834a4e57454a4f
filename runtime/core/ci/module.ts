import { Emitter } from '../../protocol/calls.ts'
import type { ModuleDialogue } from '../../protocol/ci.ts'
import type { Port } from '../port.ts'
import { ApplicationInformation, identify, type Identity } from './application-information.ts'
import { CaSupport, type Verdict } from './ca-support.ts'
import { fromHex, toHex, type Bytes } from './coding.ts'
import { dateTime } from './date-time.ts'
import { Mmi, type Page } from './mmi.ts'
import { resourceManager } from './resource-manager.ts'
import { SessionLayer } from './session-layer.ts'

interface ModuleEvents {
  changed: null
  dialogue: ModuleDialogue
  replied: { serviceId: number; verdict: Verdict }
}

function dialogueOf(slot: number, page: Page | undefined, texts: string[]): ModuleDialogue {
  const [title = '', subtitle = '', footer = '', ...items] = texts
  if (!page) return { slot, kind: 'closed' }
  if (page.kind !== 'enquiry') return { slot, kind: page.kind, title, subtitle, footer, items }
  return { slot, kind: page.kind, text: title, isBlind: page.isBlind, length: page.length }
}

/** A module, for as long as one transport connection to it lasts, and the host's resources that it uses. */
export class Module extends Emitter<ModuleEvents> {
  /** Known once it can be given programmes. */
  caSystemIds: number[] | undefined
  identity: Identity | undefined
  readonly application = new ApplicationInformation((application) =>
    this.#withTexts([application.name], ([name = '']) => {
      this.identity = identify(application, name)
      this.emit('changed', null)
    }),
  )
  readonly ca = new CaSupport({
    systems: (caSystemIds) => {
      this.caSystemIds = caSystemIds
      this.emit('changed', null)
    },
    replied: (serviceId, verdict) => this.emit('replied', { serviceId, verdict }),
  })
  readonly mmi: Mmi
  readonly #sessions: SessionLayer
  /** Keeps what is shown in the order in which it was sent. */
  #decoded = Promise.resolve()

  constructor(
    private readonly port: Port,
    slot: number,
    nowMs: () => number,
    send: (spdu: string) => void,
  ) {
    super()
    this.mmi = new Mmi(port, (page) =>
      this.#withTexts(page?.texts ?? [], (texts) => this.emit('dialogue', dialogueOf(slot, page, texts))),
    )
    const resources = [this.application, this.ca, dateTime(port, nowMs), this.mmi]
    this.#sessions = new SessionLayer([resourceManager(resources), ...resources], (spdu) => send(toHex(spdu)))
  }

  /** Throws `Malformed`. */
  take(spdu: string): void {
    this.#sessions.take(fromHex(spdu))
  }

  drop(): void {
    this.#sessions.drop()
  }

  #withTexts(texts: Bytes[], use: (texts: string[]) => void): void {
    const work = this.#decoded.then(() => this.port.call('parser.decodeTexts', { texts: texts.map(toHex) })).then(use)
    this.#decoded = work.catch(() => {})
    this.port.detach(work)
  }
}
