// What a phone asks of the media player, and of DIAL.

import { once } from 'node:events'
import { Duplex } from 'node:stream'
import { createDialServer } from '../../../runtime/host/cast/discovery/dial-server.ts'
import { searchTargetOf } from '../../../runtime/host/cast/discovery/ssdp.ts'
import { CastError } from '../../../runtime/sdk/cast/errors.ts'
import { checkRequest } from '../../../runtime/sdk/cast/requests.ts'
import { damageText, damageValue } from '../mutate.ts'
import { refusing, type Target } from '../target.ts'

const media = {
  contentId: 'http://tv.test/a.mp4',
  metadata: { title: 'Film', images: [{ url: 'http://tv.test/a.png' }] },
  tracks: [{ trackId: 1, type: 'TEXT' }],
  breaks: [{ id: 'a', position: 5, breakClipIds: ['b'] }],
}
const MEDIA_REQUESTS = [
  { type: 'LOAD', media, currentTime: 3, activeTrackIds: [1] },
  { type: 'SEEK', relativeTime: -5, resumeState: 'PLAYBACK_START' },
  { type: 'SET_VOLUME', volume: { level: 0.5, muted: false } },
  { type: 'QUEUE_LOAD', items: [{ media, startTime: 1 }], repeatMode: 'REPEAT_ALL' },
  { type: 'QUEUE_UPDATE', items: [{ itemId: 1 }], jump: 1 },
  { type: 'RESUME_SESSION', sessionState: { loadRequestData: { media } } },
]

export const castMedia = (): Target => ({
  make: (random) => Buffer.from(JSON.stringify(damageValue(random, random.pick(MEDIA_REQUESTS)))),
  run: refusing(
    (input) => checkRequest(JSON.parse(input.toString())),
    (error) => error instanceof CastError,
  ),
})

const DIAL_REQUESTS = [
  'M-SEARCH * HTTP/1.1\r\nHOST: 239.255.255.250:1900\r\nMAN: "ssdp:discover"\r\nMX: 1\r\nST: ssdp:all\r\n\r\n',
  'GET /apps/Quiz?clientDialVer=2.2 HTTP/1.1\r\nHost: [::1]:8008\r\nOrigin: https://tv.test\r\n\r\n',
  'POST /apps/Quiz HTTP/1.1\r\nHost: 127.0.0.1:8008\r\nContent-Length: 3\r\n\r\na=1',
  'DELETE /apps/Quiz/run HTTP/1.1\r\nHost: den.local\r\n\r\n',
  'OPTIONS /apps//Quiz/ HTTP/1.1\r\nHost: localhost\r\nOrigin: package:org.example\r\n\r\n',
]

/** The server never listens: each request arrives on a stream in memory. */
export function dial(): Target {
  const desk = { listing: () => ({ id: 'ab', name: 'Den' }) as never, ask: async () => 'running' as const }
  return {
    make: (random) => damageText(random, DIAL_REQUESTS),
    async run(input) {
      if (searchTargetOf(input.toString('latin1'))) return true
      let [reply, isDropped] = ['', false]
      const server = createDialServer(desk).on('request', (request, response) => {
        response.destroy = () => ((isDropped = request.complete), socket.destroy(), response)
      })
      const socket = new Duplex({
        read() {},
        write: (bytes: Buffer, _, done) => ((reply += bytes.toString('latin1')), done()),
        final: (done) => (done(), void socket.destroy()),
      })
      server.emit('connection', Object.assign(socket, { remoteAddress: '127.0.0.1', localAddress: '127.0.0.1' }))
      const closed = once(socket, 'close').catch(() => {})
      socket.push(input)
      setImmediate(() => socket.push(null))
      await closed
      if (isDropped) throw new Error('The server threw, and a whole request got no answer')
      return reply.startsWith('HTTP/1.1 2')
    },
  }
}
