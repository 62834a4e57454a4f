// Conditional access support (EN 50221 §8.4.3): a module's CA systems, and the programmes that it is to descramble.

import type { Protection } from '../../protocol/multiplex.ts'
import type { CaSystem, Track } from '../../protocol/tables.ts'
import { bigEndian, fromHex, type Reader } from './coding.ts'
import type { Line, Peer, Resource } from './session-layer.ts'

const INFO_ENQUIRY = 0x9f8030
const INFO = 0x9f8031
const CA_PMT = 0x9f8032
const CA_PMT_REPLY = 0x9f8033
const CA_DESCRIPTOR = 0x09

const LIST = { only: 0x03, add: 0x04, update: 0x05 }
const COMMAND = { descramble: 0x01, query: 0x03, notSelected: 0x04 }
const ENABLE = { possible: 0x01, afterPurchase: 0x02, afterDialogue: 0x03, noEntitlement: 0x71 }

export interface Selection {
  serviceId: number
  tracks: Pick<Track, 'pid' | 'streamType'>[]
  protection?: Protection
}

export type Verdict = 'possible' | 'no-entitlement' | 'no-resource'

interface Listener {
  /** Undefined when the module has closed the session. */
  systems(caSystemIds: number[] | undefined): void
  replied(serviceId: number, verdict: Verdict): void
}

function descriptor({ systemId, pid, privateData = '' }: CaSystem): number[] {
  const body = [...bigEndian(systemId, 2), ...bigEndian(0xe000 | pid, 2), ...fromHex(privateData)]
  return [CA_DESCRIPTOR, body.length, ...body]
}

/** Table 25. A programme with no CA descriptor at all still carries the command. */
function caPmt({ serviceId, tracks, protection }: Selection, list: number, command: number): number[] {
  const info = (systems: CaSystem[] = [], isNeeded = systems.length > 0): number[] => {
    const body = isNeeded ? [command, ...systems.flatMap(descriptor)] : []
    return [...bigEndian(0xf000 | body.length, 2), ...body]
  }
  return [
    list,
    ...bigEndian(serviceId, 2),
    0xc1 | ((protection?.version ?? 0) << 1),
    ...(protection ? info(protection.common) : info([], true)),
    ...tracks.flatMap(({ pid, streamType }) => [
      streamType,
      ...bigEndian(0xe000 | pid, 2),
      ...info(protection?.byPid[pid]),
    ]),
  ]
}

/** Table 26. The answer for a stream overrides that for the programme, and the best of them counts. */
function verdictOf(reply: Reader): Verdict | undefined {
  const forProgramme = reply.number(1)
  const forStreams: number[] = []
  while (!reply.isAtEnd) forStreams.push(reply.number(3) & 0xff)
  const answers = (forStreams.length ? forStreams : [forProgramme])
    .map((answer) => (answer & 0x80 ? answer : forProgramme))
    .filter((answer) => answer & 0x80)
    .map((answer) => answer & 0x7f)
  if (!answers.length) return undefined
  if (answers.includes(ENABLE.possible)) return 'possible'
  const forTheViewer = [ENABLE.afterPurchase, ENABLE.afterDialogue, ENABLE.noEntitlement]
  return answers.some((answer) => forTheViewer.includes(answer)) ? 'no-entitlement' : 'no-resource'
}

export class CaSupport implements Resource {
  readonly id = 0x00030041
  readonly #selected = new Map<number, Selection>()
  #line: Line | undefined

  constructor(private readonly listener: Listener) {}

  open(line: Line): Peer {
    if (this.#line) this.#line.close()
    this.#line = line
    line.send(INFO_ENQUIRY)
    return {
      take: (tag, body) => this.#take(tag, body),
      closed: () => {
        this.#line = undefined
        this.#selected.clear()
        this.listener.systems(undefined)
      },
    }
  }

  /** Only a query is answered, and many modules ignore it, so the order to descramble follows without waiting. */
  select(selection: Selection): void {
    const list = this.#selected.has(selection.serviceId) ? LIST.update : this.#selected.size ? LIST.add : LIST.only
    this.#selected.set(selection.serviceId, selection)
    for (const command of [COMMAND.query, COMMAND.descramble]) this.#line?.send(CA_PMT, caPmt(selection, list, command))
  }

  deselect(serviceId: number): void {
    const selection = this.#selected.get(serviceId)
    this.#selected.delete(serviceId)
    if (selection) this.#line?.send(CA_PMT, caPmt(selection, LIST.update, COMMAND.notSelected))
  }

  #take(tag: number, body: Reader): void {
    if (tag === INFO) {
      const ids = new Set<number>()
      while (!body.isAtEnd) ids.add(body.number(2))
      this.listener.systems([...ids])
    } else if (tag === CA_PMT_REPLY) {
      const serviceId = body.number(2)
      body.take(1)
      const verdict = verdictOf(body)
      if (verdict) this.listener.replied(serviceId, verdict)
    }
  }
}
