// Application information (EN 50221 §8.4.2): who the module is, and the way into its menu.

import { NamedError } from '../../protocol/calls.ts'
import type { CardView } from '../../protocol/ci.ts'
import { bigEndian, toHex, type Bytes } from './coding.ts'
import type { Line, Peer, Resource } from './session-layer.ts'

const ENQUIRY = 0x9f8020
const INFORMATION = 0x9f8021
const ENTER_MENU = 0x9f8022

interface Application {
  manufacturer: number
  code: number
  /** DVB-coded. */
  name: Bytes
}

export interface Identity extends Pick<CardView, 'systemName' | 'softwareVersion' | 'region' | 'pairingState'> {
  maxSessions?: number
}

export class ApplicationInformation implements Resource {
  readonly id = 0x00020041
  #line: Line | undefined

  constructor(private readonly described: (application: Application) => void) {}

  open(line: Line): Peer {
    this.#line = line
    line.send(ENQUIRY)
    return {
      take: (tag, body) => {
        if (tag !== INFORMATION) return
        body.take(1)
        this.described({ manufacturer: body.number(2), code: body.number(2), name: body.take(body.number(1)) })
      },
      closed: () => {
        if (this.#line === line) this.#line = undefined
      },
    }
  }

  enterMenu(): void {
    if (!this.#line) throw new NamedError('InvalidStateError', 'The module has no menu yet')
    this.#line.send(ENTER_MENU)
  }
}

/** EN 50221 has no fields for these, so a module may put them after its name: `Name; sessions=2; region=GB`. */
export function identify({ manufacturer, code }: Application, title: string): Identity {
  const parts = title.split(';').map((part) => part.trim())
  const field = (key: string): string | undefined =>
    parts.find((part) => part.startsWith(`${key}=`))?.slice(key.length + 1)
  const sessions = field('sessions') ?? ''
  return {
    systemName: parts.filter((part) => !/^\w+=/.test(part)).join('; '),
    softwareVersion: field('version') ?? [manufacturer, code].map((id) => toHex(bigEndian(id, 2))).join('.'),
    region: field('region') ?? '',
    pairingState: field('pairing') ?? '',
    ...(/^\d{1,3}$/.test(sessions) && { maxSessions: Number(sessions) }),
  }
}
