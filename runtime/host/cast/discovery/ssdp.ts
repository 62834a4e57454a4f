// Answers searches for a DIAL server on one network (UPnP Device Architecture 1.1 §1.3).

import { createSocket, type RemoteInfo } from 'node:dgram'
import { messageOf } from '../../files.ts'
import { DESCRIPTION_PATH, DIAL_DEVICE, DIAL_SERVICE } from './dial-documents.ts'
import type { Lan } from './lans.ts'
import { MODEL } from './listing.ts'
import { Quota } from './quota.ts'

const SSDP_GROUP = '239.255.255.250'
const SSDP_PORT = 1900
const MAX_SEARCHES_PER_SECOND = 10

/** Undefined unless it is an M-SEARCH. */
export function searchTargetOf(message: string): string | undefined {
  if (!/^M-SEARCH \* HTTP\/1\.[01]\r?\n/.test(message) || !/^MAN:[ \t]*"?ssdp:discover/im.test(message))
    return undefined
  return /^ST:[ \t]*(\S+)/im.exec(message)?.[1]
}

export class SsdpResponder {
  readonly #socket = createSocket({ type: 'udp4', reuseAddr: true })
  readonly #searches = new Quota(MAX_SEARCHES_PER_SECOND)
  readonly #bootId = Math.floor(Date.now() / 1000) % 2 ** 31

  constructor(
    private readonly lan: Lan,
    private readonly device: { uuid: string; port: number },
    log: (text: string) => void,
  ) {
    const fail = (error: unknown): void => log(`SSDP does not work on ${lan.address}: ${messageOf(error)}`)
    this.#socket.on('error', fail).on('message', (message, from) => this.#answer(message.toString('latin1'), from))
    this.#socket.bind(SSDP_PORT, SSDP_GROUP, () => {
      try {
        this.#socket.addMembership(SSDP_GROUP, lan.address)
      } catch (error) {
        fail(error)
      }
    })
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.#socket.close(resolve))
  }

  #answer(message: string, from: RemoteInfo): void {
    const wanted = searchTargetOf(message)
    const udn = `uuid:${this.device.uuid}`
    const targets = ['upnp:rootdevice', udn, DIAL_DEVICE, DIAL_SERVICE].filter(
      (target) => wanted === target || wanted === 'ssdp:all',
    )
    if (!targets.length || !from.port || !this.lan.holds(from.address) || !this.#searches.take(from.address)) return
    for (const target of targets) {
      const lines = [
        'HTTP/1.1 200 OK',
        'CACHE-CONTROL: max-age=1800',
        'EXT:',
        `LOCATION: http://${this.lan.address}:${this.device.port}${DESCRIPTION_PATH}`,
        `SERVER: Linux UPnP/1.1 ${MODEL}`,
        `ST: ${target}`,
        `USN: ${target === udn ? udn : `${udn}::${target}`}`,
        `BOOTID.UPNP.ORG: ${this.#bootId}`,
      ]
      // A sender that cannot be reached searches again.
      this.#socket.send(`${lines.join('\r\n')}\r\n\r\n`, from.port, from.address, () => {})
    }
  }
}
