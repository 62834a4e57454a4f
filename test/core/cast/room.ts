// A TV that can be cast to, with senders and a receiving app that the test works.

import { CONNECTION_NAMESPACE, PLATFORM_ID, RECEIVER_NAMESPACE } from '../../../runtime/core/cast/requests.ts'
import { DEFAULT_RECEIVER, MEDIA_NAMESPACE } from '../../../runtime/protocol/cast.ts'
import type { FakeClient } from '../harness/fake-client.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import { FakeTv } from '../harness/fake-tv.ts'

interface Answer {
  type: string
  requestId?: number
  reason?: string
  status?: {
    applications: { appId: string; sessionId: string; transportId: string }[]
    volume: { level: number; muted: boolean }
    isStandBy: boolean
  }
}

export async function castingTv(options?: HostOptions): Promise<FakeTv> {
  const tv = await FakeTv.watching(options)
  await tv.viewer.call('cast.setSettings', { isOn: true })
  return tv
}

export class Sender {
  readonly peer: number
  #lastRequest = 0

  constructor(
    private readonly tv: FakeTv,
    address = '192.0.2.1',
  ) {
    this.peer = tv.cast.accept(address)
    this.#tell(PLATFORM_ID, CONNECTION_NAMESPACE, { type: 'CONNECT', userAgent: 'Phone' })
  }

  /** As last told, asked or not. */
  get status(): Answer['status'] {
    return this.heard().findLast(({ type }) => type === 'RECEIVER_STATUS')?.status
  }

  get transport(): string {
    return this.status?.applications[0]?.transportId ?? 'none'
  }

  heard(namespace = RECEIVER_NAMESPACE): Answer[] {
    const messages = this.tv.cast.sent.get(this.peer) ?? []
    return messages.filter((other) => other.namespace === namespace).map(({ payload }) => JSON.parse(payload) as Answer)
  }

  async send(destination: string, namespace: string, body: object | string): Promise<void> {
    this.#tell(destination, namespace, body)
    await this.tv.time.pass(10)
  }

  /** Gives the function that reads the answer, if one has come by then. */
  async begin(request: object): Promise<() => Answer | undefined> {
    const requestId = ++this.#lastRequest
    await this.send(PLATFORM_ID, RECEIVER_NAMESPACE, { ...request, requestId })
    return () => this.heard().find((answer) => answer.requestId === requestId)
  }

  async ask(request: object): Promise<Answer | undefined> {
    return (await this.begin(request))()
  }

  async join(): Promise<void> {
    await this.ask({ type: 'GET_STATUS' })
    await this.send(this.transport, CONNECTION_NAMESPACE, { type: 'CONNECT', userAgent: 'Phone' })
  }

  /** Launches the default receiver, which accepts, and joins it. */
  async cast(): Promise<FakeClient> {
    await this.begin(LAUNCH)
    const app = await answerLaunch(this.tv)
    await this.join()
    return app
  }

  #tell(destination: string, namespace: string, body: object | string): void {
    const payload = typeof body === 'string' ? body : JSON.stringify(body)
    this.tv.tell('cast.received', { peer: this.peer, source: 'sender-0', destination, namespace, payload })
  }
}

export const LAUNCH = { type: 'LAUNCH', appId: DEFAULT_RECEIVER.appId }

/** Plays the part of an app that has just been started. */
export async function answerLaunch(tv: FakeTv, id: string = DEFAULT_RECEIVER.id, isAccepted = true) {
  const app = tv.apps.get(id)!
  await app.call('cast.start', { namespaces: [MEDIA_NAMESPACE] })
  await tv.time.pass(10)
  await app.call('cast.answerLaunch', { launch: app.heard('castLaunch').at(-1)!.launch, isAccepted })
  await tv.time.pass(10)
  return app
}

export async function press(tv: FakeTv, key: string): Promise<void> {
  tv.tell('remote.key', { key })
  await tv.time.pass(10)
}
