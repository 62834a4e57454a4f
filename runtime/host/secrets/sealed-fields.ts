// Which texts in the core's messages may be secret, and are sealed while they are in the core.

import { Seal } from './seal.ts'

/** Most messages have none of these, and are not looked into. */
const MAY_HOLD_SECRET = /:\/\/|"(?:headers|credentials|payload)":/
/** They come from the air, which is public, and the core reads their URLs. */
const FROM_THE_AIR = /^\{[^{]*\{"type":"event","name":"parser\./
/** Not ids and keys, though an app may make them of URLs: the core derives lasting numbers from them. */
const URL_FIELD = /url$|^(?:address|playlist|guide|logo|image|link|contentId|entity)$/i
const PROSE_FIELD = /^(?:message|cause|failure|reason|error)$/
const WEB_URL = /^(\s*[a-z][\w+.-]*:\/\/)(?:([^/?#\\]*)@)?([^/?#\\]*[/?#\\]?)(.*)$/is
const URL_IN_PROSE = /\b(?:https?|rtsps?|rtmps?):\/\/[^\s"]+/gi
/** The core reads what is said in these, and the media status of other receivers. Any other payload is for an app. */
const CORE_NAMESPACE = /^urn:x-cast:com\.google\.cast\.(?:tp\.connection|receiver)$/
const MEDIA_NAMESPACE = 'urn:x-cast:com.google.cast.media'

type Fields = Record<string, unknown>

function mapFields(value: object, change: (inner: unknown, name: string) => unknown): unknown {
  const fields = value as Fields
  for (const name of Object.keys(fields)) fields[name] = change(fields[name], name)
  return value
}

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null

/** A Cast message, or a DIAL request. */
const isCarrier = (fields: Fields): boolean => 'namespace' in fields || 'action' in fields

export class SealedFields {
  #made: Seal | undefined
  readonly #senders = new Set<number>()

  notePeer(peer: number, isSender: boolean): void {
    this.#senders[isSender ? 'add' : 'delete'](peer)
  }

  /** A delivery as the core may see it. */
  conceal(json: string): string {
    if (!MAY_HOLD_SECRET.test(json) || FROM_THE_AIR.test(json)) return json
    return JSON.stringify(this.#conceal(JSON.parse(json), ''))
  }

  /** What the core has sent, with its secrets back. Its log goes without them. */
  reveal(json: string): string {
    const seal = this.#made
    if (!seal || !json.includes(seal.mark) || json.startsWith('{"type":"log"')) return json
    if (!json.includes('"payload":')) return seal.open(json, 'json')
    return JSON.stringify(JSON.parse(json), (name, value: unknown) =>
      typeof value !== 'string'
        ? value
        : seal.open(value, name === 'payload' && !value.startsWith(seal.mark) ? 'json' : 'text'),
    )
  }

  get #seal(): Seal {
    return (this.#made ??= new Seal())
  }

  #conceal(value: unknown, name: string, isInPayload = false): unknown {
    if (isInPayload && name === 'customData') return this.#sealAll(value)
    if (typeof value === 'string') {
      if (name === 'credentials') return this.#sealText(value)
      if (URL_FIELD.test(name)) return this.#sealUrl(value)
      return PROSE_FIELD.test(name) ? value.replace(URL_IN_PROSE, (url) => this.#sealUrl(url)) : value
    }
    if (!isObject(value)) return value
    if (name === 'headers') return mapFields(value, (header) => this.#sealHeader(header))
    return mapFields(value, (inner, field) =>
      field === 'payload' && typeof inner === 'string' && !isInPayload && isCarrier(value)
        ? this.#sealPayload(inner, value)
        : this.#conceal(inner, field, isInPayload),
    )
  }

  /** The core checks the scheme, the host and the port. A provider's password may be in any other part. */
  #sealUrl(url: string): string {
    const [, scheme, login, host = '', rest = ''] = WEB_URL.exec(url) ?? []
    if (scheme === undefined) return url
    const path = rest.trimEnd()
    const sealedLogin = login === undefined ? '' : `${this.#seal.close(login)}@`
    return scheme + sealedLogin + host + this.#seal.close(path) + rest.slice(path.length)
  }

  /** What is a URL stays one, as the core looks for those in all that an app hands to another device. */
  #sealText(text: string): string {
    return WEB_URL.test(text) ? this.#sealUrl(text) : this.#seal.close(text)
  }

  /** A value, or a pair of a name and a value. */
  #sealHeader(header: unknown): unknown {
    if (typeof header === 'string') return this.#sealText(header)
    if (!Array.isArray(header)) return header
    return header.map((part: unknown, at) => (at && typeof part === 'string' ? this.#sealText(part) : part))
  }

  #sealPayload(payload: string, { namespace, peer }: Fields): string {
    const isFromReceiver = namespace === MEDIA_NAMESPACE && typeof peer === 'number' && !this.#senders.has(peer)
    const isForCore = isFromReceiver || (typeof namespace === 'string' && CORE_NAMESPACE.test(namespace))
    if (!isForCore) return this.#seal.close(payload)
    try {
      return JSON.stringify(this.#conceal(JSON.parse(payload), '', true))
    } catch {
      // The core could not read it either.
      return this.#seal.close(payload)
    }
  }

  #sealAll(value: unknown): unknown {
    if (typeof value === 'string') return this.#sealText(value)
    return isObject(value) ? mapFields(value, (inner) => this.#sealAll(inner)) : value
  }
}
