import type { CastMediaStatus, QueueItem } from '../../protocol/cast-media.ts'

/** More items than this are sent only when they change or are asked for, which keeps commands quick. */
const MAX_REPEATED_ITEMS = 16

export type Interceptor = (status: CastMediaStatus) => CastMediaStatus | void

export const statusMessage = (requestId: number, statuses: string): string =>
  `{"type":"MEDIA_STATUS","requestId":${requestId},"status":${statuses}}`

/** The `status` field of a message. The interceptor is given a copy. */
export function encodeStatus(status: CastMediaStatus | null, interceptor: Interceptor | null): string {
  const json = JSON.stringify(status ? [status] : [])
  if (!status || !interceptor) return json
  const [copy] = JSON.parse(json) as [CastMediaStatus]
  return JSON.stringify([interceptor(copy) ?? copy])
}

/** Remembers what senders were last told, so as not to tell them again. */
export class Announcer {
  #json = '[]'
  #items: QueueItem[] = []

  constructor(private readonly sendToAll: (payload: string) => void) {}

  /** As last sent. */
  get json(): string {
    return this.#json
  }

  /** False if there was nothing new to send. */
  announce(status: CastMediaStatus, interceptor: Interceptor | null, isWhole: boolean): boolean {
    const { items = [] } = status
    const isSame = items.length === this.#items.length && items.every((item, index) => item === this.#items[index])
    const isBrief = !isWhole && isSame && items.length > MAX_REPEATED_ITEMS
    const json = encodeStatus(isBrief ? { ...status, items: undefined } : status, interceptor)
    if (json === this.#json) return false
    this.#json = json
    this.#items = items
    this.sendToAll(statusMessage(0, json))
    return true
  }
}
