// npm's castv2-client, with promises in place of its callbacks.

import { promisify } from 'node:util'
import castv2 from 'castv2-client'
import type { Tv } from '../../../runtime/bench/index.ts'
import { until } from '../../fixtures/until.ts'

const { Client, DefaultMediaReceiver } = castv2

/** Calls one of the library's methods by name. */
const callerOf =
  (target: Record<string, () => void>) =>
  (method: string, ...params: unknown[]) =>
    promisify(target[method]).apply(target, params)

/** What these tests read of a media status. */
interface Status {
  playerState: string
  idleReason?: string
  currentTime: number
  currentItemId: number
  media?: { contentId: string; duration: number }
}

function remoteOf(application: InstanceType<typeof DefaultMediaReceiver>) {
  const heard: Status[] = []
  application.on('status', (status: Status) => heard.push(status))
  const ask = callerOf(application.media)
  return {
    application,
    /** Every status that was broadcast, oldest first. */
    heard,
    ask,
    /** A command that the library has no method for. */
    send: (message: object) => ask('sessionRequest', message),
    /** Waits for the latest broadcast to be in that state, and about that URL if one is given. */
    hears: (state: string, url?: string) =>
      until(`the sender hears ${state}`, () => {
        const status = heard.at(-1)
        const media = heard.findLast(({ media }) => media)?.media
        return status?.playerState === state && (!url || media?.contentId === url) && status
      }),
  }
}

export async function connectSender(tv: Tv) {
  const client = new Client()
  // The library leaves a listener behind for each app that it has launched.
  client.client.setMaxListeners(0)
  const ask = callerOf(client)
  await new Promise((resolve, reject) =>
    client.on('error', reject).connect({ host: '127.0.0.1', port: tv.ports.cast }, resolve),
  )
  return {
    ask,
    launch: async () => remoteOf(await ask('launch', DefaultMediaReceiver)),
    /** Finds the running app as a phone does when it comes back. */
    async join() {
      const [session] = await ask('getSessions')
      return remoteOf(await ask('join', session, DefaultMediaReceiver))
    },
    /** Cuts the connection, with no farewell. */
    vanish: () => void (client.client?.socket && client.close()),
  }
}

export const film = (contentId: string, title = 'Tides') => ({
  contentId,
  contentType: 'video/mp4',
  streamType: 'BUFFERED',
  metadata: { metadataType: 0, title },
})
