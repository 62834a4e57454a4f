// The TV's side of the socket through which it asks root for things. docs/updates.md lists the requests.

import { once } from 'node:events'
import { connect } from 'node:net'
import { createInterface } from 'node:readline'
import { NamedError } from '../../protocol/calls.ts'
import { messageOf } from '../files.ts'

export interface Upload {
  /** Sent once the door says `ready`. */
  body: AsyncIterable<Uint8Array>
  onProgress(percent: number): void
}

/** Resolves to the lines of the answer, by their first word. */
export async function askDoor(path: string, request: string, upload?: Upload): Promise<Map<string, string>> {
  const socket = connect(path)
  const lost = (cause: string): Error => new NamedError('OperationError', `The updater does not answer: ${cause}`)
  const answer = new Map<string, string>()
  const send = async (body: Upload['body']): Promise<void> => {
    for await (const chunk of body) {
      await new Promise((resolve) => socket.write(chunk, resolve))
      if (socket.destroyed) return
    }
    socket.end()
  }

  try {
    return await new Promise((resolve, reject) => {
      const lines = createInterface(socket).on('error', (error) => reject(lost(messageOf(error))))
      once(lines, 'close').then(() => reject(lost('it hung up')), reject)
      lines.on('line', (line) => {
        const [word = '', ...rest] = line.split(' ')
        if (word === 'ok') resolve(answer)
        else if (word === 'error') reject(new NamedError(rest[0] ?? 'OperationError', rest.slice(1).join(' ')))
        else if (word === 'ready' && upload) send(upload.body).catch(reject)
        else if (word === 'progress') upload?.onProgress(Number(rest[0]))
        else answer.set(word, rest.join(' '))
      })
      socket.write(`${request}\n`)
    })
  } finally {
    socket.destroy()
  }
}
