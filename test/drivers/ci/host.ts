// The least of a session layer that will talk to a module, written apart from the core's.

import type { Test } from 'tap'
import type { CamSettings, SlotStatus } from '../../../runtime/protocol/drivers.ts'
import { until } from '../../fixtures/until.ts'
import { startRig } from '../rig.ts'

export const RESOURCES = { manager: '00010041', info: '00020041', ca: '00030041', time: '00240041', mmi: '00400041' }
export const LIST = { more: 0, first: 1, last: 2, only: 3, add: 4, update: 5 }
export const COMMAND = { descramble: 1, mmi: 2, query: 3, release: 4 }

export const hex = (value: number, bytes: number) => value.toString(16).padStart(2 * bytes, '0')
const sized = (body: string) => (body.length < 256 ? '' : '82') + hex(body.length / 2, body.length < 256 ? 1 : 2) + body
const sessionOf = (resource: string) => hex(Object.values(RESOURCES).indexOf(resource) + 1, 2)

/** What a host says at once to each of these APDUs, and on opening each of these resources. */
const REFLEXES: Record<string, [tag: string, body?: string]> = {
  [RESOURCES.manager]: ['9f8010'],
  [RESOURCES.info]: ['9f8020'],
  [RESOURCES.ca]: ['9f8030'],
  '9f8011': ['9f8012'],
  '9f8010': ['9f8011', Object.values(RESOURCES).join('')],
  '9f8440': ['9f8441', 'c079124500'],
  '9f8801': ['9f8802', '0101'],
}

export async function startHost(t: Test) {
  const rig = await startRig(t, { slots: 2 })
  const slot = 1
  const states: SlotStatus['state'][] = []
  const heard: { tag: string; body: Buffer }[] = []
  const sendSpdu = (spdu: string) => rig.call('ci.send', { slot, spdu })
  const send = (resource: string, tag: string, body = '') => sendSpdu(`9002${sessionOf(resource)}${tag}${sized(body)}`)

  async function receive(spdu: string) {
    let [session, cue] = [spdu.slice(4, 8), spdu.slice(8, 14)]
    if (spdu.startsWith('9104')) {
      cue = spdu.slice(4)
      session = sessionOf(cue)
      await sendSpdu(`920700${cue}${session}`)
    } else if (spdu.startsWith('9502')) {
      await sendSpdu(`960300${session}`)
    } else {
      const rest = Buffer.from(spdu.slice(14), 'hex')
      heard.push({ tag: cue, body: rest.subarray(1 + Math.max(0, rest.readUInt8() - 0x80)) })
    }
    const [tag, body = ''] = REFLEXES[cue] ?? []
    if (tag) await sendSpdu(`9002${session}${tag}${sized(body)}`)
  }
  rig.link.on('ci.changed', (status) => status.slot === slot && states.push(status.state))
  // A reply may be refused because a test has just pulled the module out.
  rig.link.on('ci.received', (event) => event.slot === slot && void receive(event.spdu).catch(() => {}))

  /** Takes the body of the oldest APDU with that tag. */
  const next = (tag: string) =>
    until(`the module sends ${tag}`, () => {
      const index = heard.findIndex((apdu) => apdu.tag === tag)
      return index >= 0 && heard.splice(index, 1)[0]?.body
    })

  /** Gives the CA system ids, in hex. */
  async function insert(settings: CamSettings = {}) {
    await rig.call('cam.remove', { slot })
    heard.length = states.length = 0
    await rig.call('cam.insert', { slot, ...settings })
    return (await next('9f8031')).toString('hex')
  }

  function select(list: number, serviceId: number, command: number, { pids = [0x100], descriptors = '' } = {}) {
    const info = command ? hex(command, 1) + descriptors : ''
    const streams = pids.map((pid) => `1b${hex(0xe000 | pid, 2)}f000`).join('')
    const programme = `${hex(serviceId, 2)}c1${hex(0xf000 | (info.length / 2), 2)}${info}`
    return send(RESOURCES.ca, '9f8032', hex(list, 1) + programme + streams)
  }

  /** The service id and CA_enable of the next ca_pmt_reply. */
  async function answer() {
    const body = await next('9f8033')
    return [body.readUInt16BE(), body.readUInt8(3) & 0x7f]
  }

  return { ...rig, slot, states, send, next, insert, select, answer }
}
