import { NamedError } from '../../protocol/calls.ts'
import type { SessionView, Unavailable } from '../../protocol/viewing.ts'
import type { Port } from '../port.ts'
import { explain } from './availability.ts'

const TIMEOUT_MS = 12_000
const WORTH_WAITING: (Unavailable | null)[] = ['tuning', 'buffering']

interface Watched {
  readonly view: SessionView
  on(name: 'changed', listener: () => void): () => void
}

function nameOf({ channel, tuning }: SessionView): string {
  return channel?.name ?? (tuning ? `${tuning.frequencyHz / 1e6} MHz` : 'the recording')
}

/** Settles at a session's first picture, or with the reason that there is none. */
export function awaitPicture(port: Port, session: Watched, isStillWanted: () => boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    const settle = (isLastChance: boolean): void => {
      const { view } = session
      const { unavailable, scrambling } = view
      if (isStillWanted() && WORTH_WAITING.includes(unavailable) && !isLastChance) return
      for (const cancel of cancellers) cancel()
      if (!isStillWanted())
        return reject(new NamedError('AbortError', 'The channel was changed before it had a picture'))
      if (!unavailable || unavailable === 'audio-only') return resolve()
      const message = `No picture on ${nameOf(view)} (${unavailable}): ${explain(unavailable, scrambling)}`
      reject(new NamedError('NotReadableError', message))
    }
    const cancellers = [session.on('changed', () => settle(false)), port.after(TIMEOUT_MS, () => settle(true))]
    settle(false)
  })
}
