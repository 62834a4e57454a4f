import { NamedError, answer, dispatch, type CallMessage, type ResultMessage } from '../../protocol/calls.ts'
import type { AppIdentity } from '../../protocol/identity.ts'
import type { WebMethods } from '../../protocol/web.ts'
import type { Requests } from './requests.ts'

/** Answers one app's `web.*` calls. It belongs on the main thread, where the TV's own ports are known. */
export class WebServices {
  #requests: Promise<Requests> | undefined
  #isClosed = false

  constructor(private readonly identity: Pick<AppIdentity, 'hosts'>) {}

  /** Takes any call from the app, and never rejects. */
  call(message: CallMessage): Promise<ResultMessage> {
    return answer(message.id, async () => {
      // Loaded now, so that a TV whose apps fetch nothing does not pay for it.
      this.#requests ??= import('./requests.ts').then(({ Requests }) => new Requests(this.identity.hosts))
      const { handlers } = await this.#requests
      if (this.#isClosed) throw new NamedError('InvalidStateError', 'The app has ended')
      return dispatch<WebMethods>(handlers, message)
    })
  }

  /** Ends the app's requests. */
  close(): void {
    this.#isClosed = true
    // A failure to load has already been reported, to the call that caused it.
    this.#requests?.then((requests) => requests.close()).catch(() => {})
  }
}
