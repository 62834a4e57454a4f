// What a CI module and a Cast sender say.

import { readGreeting, readRequest } from '../../../runtime/core/cast/requests.ts'
import { Malformed, apdu } from '../../../runtime/core/ci/coding.ts'
import { Module } from '../../../runtime/core/ci/module.ts'
import { Port } from '../../../runtime/core/port.ts'
import { FrameReader, decodeMessage, encodeFrame } from '../../../runtime/host/cast/frames.ts'
import { readTxt } from '../../../runtime/host/cast/discovery/listing.ts'
import { damageBytes, damageValue } from '../mutate.ts'
import { joinRecords, piecesOf, recordsOf, refusing, type Target } from '../target.ts'

const hex = (digits: string) => Buffer.from(digits, 'hex')
const OPENINGS = ['00010041', '00020041', '00030041', '00240041', '00400041'].map((id) => hex(`9104${id}`))
const MENU = `02${'9f8803024869'.repeat(4)}9f880401419f88030142`
/** A session, in the order of the openings, with a tag and a body. */
const OBJECTS: [number, number, string][] = [
  [1, 0x9f8010, ''],
  [1, 0x9f8011, '00010041'],
  [1, 0x9f8012, ''],
  [2, 0x9f8021, `0100010002${Buffer.from('\x1bCard; sessions=2; region=GB').toString('hex')}`],
  [3, 0x9f8031, '0b00ff59'],
  [3, 0x9f8033, '0001c181e10081e10171'],
  [4, 0x9f8440, '05'],
  [5, 0x9f8801, '0101'],
  [5, 0x9f8807, '010450494e'],
  [5, 0x9f8800, '0102'],
  ...[0x9f8809, 0x9f880a, 0x9f880c, 0x9f880d].map((tag): [number, number, string] => [5, tag, MENU]),
]

export const ciSession = (): Target => ({
  make(random) {
    const spdus = random.some(30, () => {
      const [session, tag, body] = random.pick(OBJECTS)
      const fields = random.oneIn(2) ? hex(body) : damageBytes(random, hex(body))
      const other = random.pick([...OPENINGS, Buffer.of(0x95, 2, 0, session)])
      const spdu = random.oneIn(10) ? other : Buffer.from([0x90, 2, 0, session, ...apdu(tag, [...fields])])
      return random.oneIn(6) ? damageBytes(random, spdu) : spdu
    })
    return joinRecords([...OPENINGS, ...spdus])
  },
  async run(input) {
    const port: Port = new Port((message) => {
      if (message.type !== 'call') return
      const { id, method, params } = message
      if (method !== 'parser.decodeTexts') throw new Error(`The core called ${method}: ${JSON.stringify(params)}`)
      const value = (params as { texts: string[] }).texts.map((text) => hex(text).toString('latin1'))
      queueMicrotask(() => port.deliver({ monotonicMs: 0, wallMs: 0, message: { type: 'result', id, value } }))
    })
    const module = new Module(port, 0, Date.now, () => {})
    const take = refusing(
      (spdu) => module.take(spdu.toString('hex')),
      (error) => error instanceof Malformed,
    )
    for (const spdu of recordsOf(input)) await take(spdu)
    port.deliver({ monotonicMs: 300_000, wallMs: 0, message: { type: 'wake' } })
    module.drop()
    return Boolean(module.identity ?? module.caSystemIds)
  },
})

const REQUESTS = [
  { type: 'CONNECT', userAgent: 'Phone' },
  { type: 'GET_APP_AVAILABILITY', requestId: 1, appId: ['CC1AD845'] },
  { type: 'LAUNCH', appId: 'CC1AD845', appParams: { launchCheckerParams: { credentialsData: { credentials: 'a' } } } },
  { type: 'SET_VOLUME', requestId: 3, volume: { level: 0.5, muted: false } },
]
const TXT = ['id=01-ab', 'fn=Den', 'md=Yagi', 'ca=5', 'st=1']

export const cast = (): Target => ({
  make(random) {
    const frames = random.some(4, () => {
      const payload = random.oneIn(8) ? TXT.join('\n') : JSON.stringify(damageValue(random, random.pick(REQUESTS)))
      const names = { source: 'sender-0', destination: 'receiver-0', namespace: 'urn:x-cast:test' }
      const frame = encodeFrame({ ...names, payload: payload.slice(0, 20_000), isBinary: random.oneIn(8) || undefined })
      if (random.oneIn(2)) return frame
      const damaged = damageBytes(random, frame, 4)
      damaged.writeUInt32BE(damaged.length - 4)
      return random.oneIn(10) ? damageBytes(random, damaged) : damaged
    })
    return Buffer.concat(frames)
  },
  run: refusing((input) => {
    const reader = new FrameReader()
    let messages = 0
    for (const piece of piecesOf(input)) {
      reader.push(piece)
      for (let body; (body = reader.next()); messages++) {
        const { payload } = decodeMessage(body)
        readRequest(payload)
        readGreeting(payload)
        readTxt(payload.split('\n'), 8009)
      }
    }
    return messages
  }),
})
