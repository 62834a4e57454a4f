import * as v from 'valibot'
import type { WebSocket } from 'ws'
import type { AppConsole } from './console.ts'
import { REMOTE_KEYS } from './keys.ts'
import type { Watcher } from './monitor.ts'
import {
  KEY_ACTIONS,
  type ConsoleMessage,
  type KeyAction,
  type MonitorState,
  type Readings,
  type ReadingsMessage,
  type StateMessage,
  type ViewerMessage,
} from './wire.ts'

/** RFC 6455 §7.4.1. */
const POLICY_VIOLATION = 1008
/** A browser this far behind gets only the newest picture, when it has caught up. */
const MAX_UNDECODED_PICTURES = 4
/** Nothing more is queued for a browser that has stopped reading. */
const MAX_UNSENT_BYTES = 2 << 20
const MAX_KEYS_PER_SECOND = 100
const MAX_WAITING_KEYS = 200
const CONSOLE_INTERVAL_MS = 100

const MESSAGE: v.GenericSchema<ViewerMessage> = v.variant('type', [
  v.object({ type: v.picklist(KEY_ACTIONS), key: v.picklist(REMOTE_KEYS.map(({ key }) => key)) }),
  v.object({ type: v.literal('decoded') }),
])

function parseMessage(text: string): ViewerMessage | undefined {
  try {
    return v.parse(MESSAGE, JSON.parse(text))
  } catch {
    return undefined
  }
}

/** One browser: gives it the output at the pace that it can take, and takes its keys. */
export class Viewer implements Watcher {
  #undecodedPictures = 0
  #heldPicture: Uint8Array | undefined
  #waitingKeys = 0
  #heldKey: string | undefined
  #second = { startMs: -Infinity, keys: 0 }

  constructor(
    private readonly socket: WebSocket,
    private readonly remote: Record<KeyAction, (key: string) => Promise<void>>,
  ) {
    socket.on('message', (data: Buffer, isBinary) => this.#take(isBinary ? undefined : parseMessage(data.toString())))
    // Each ping costs a reply, so it counts as a key.
    socket.on('ping', () => this.#admitKey())
    socket.on('close', () => this.#heldKey && this.#queueKey('up', this.#heldKey))
  }

  showState(state: MonitorState): void {
    this.socket.send(JSON.stringify({ state } satisfies StateMessage))
  }

  showPicture(message: Uint8Array): void {
    this.#heldPicture = message
    this.#sendHeldPicture()
  }

  playSound(message: Uint8Array): void {
    if (!this.#isCongested) this.#send(message)
  }

  showReadings(readings: Readings): void {
    if (!this.#isCongested) this.socket.send(JSON.stringify({ readings } satisfies ReadingsMessage))
  }

  /** Sends the console's lines in batches, so that an app that floods it does not flood the browser. */
  follow(appConsole: AppConsole): void {
    const read = appConsole.reader()
    const timer = setInterval(() => {
      const lines = this.#isCongested ? [] : read()
      if (lines.length) this.socket.send(JSON.stringify({ lines } satisfies ConsoleMessage))
    }, CONSOLE_INTERVAL_MS)
    this.socket.on('close', () => clearInterval(timer))
  }

  get #isCongested(): boolean {
    return this.socket.bufferedAmount > MAX_UNSENT_BYTES
  }

  #send(message: Uint8Array): void {
    this.socket.send(message, (error) => error ?? this.#sendHeldPicture())
  }

  #sendHeldPicture(): void {
    if (!this.#heldPicture || this.#undecodedPictures >= MAX_UNDECODED_PICTURES || this.#isCongested) return
    this.#send(this.#heldPicture)
    this.#heldPicture = undefined
    this.#undecodedPictures++
  }

  #take(message: ViewerMessage | undefined): void {
    if (this.socket.readyState !== this.socket.OPEN) return
    if (!message) return this.#refuse('The message is not one that the page sends')
    if (message.type !== 'decoded') return this.#takeKey(message.type, message.key)
    if (!this.#undecodedPictures) return this.#refuse('No picture was waiting to be decoded')
    this.#undecodedPictures--
    this.#sendHeldPicture()
  }

  #takeKey(action: KeyAction, key: string): void {
    if (!this.#admitKey()) return
    if (action === 'down') this.#heldKey = key
    else if (key === this.#heldKey) this.#heldKey = undefined
    this.#queueKey(action, key)
  }

  #queueKey(action: KeyAction, key: string): void {
    this.#waitingKeys++
    // The TV keeps them in order. A key that it fails to take is lost, as on a real one.
    void this.remote[action](key)
      .catch(() => {})
      .finally(() => this.#waitingKeys--)
  }

  #admitKey(): boolean {
    const nowMs = performance.now()
    if (nowMs - this.#second.startMs >= 1000) this.#second = { startMs: nowMs, keys: 0 }
    const isAdmitted = ++this.#second.keys <= MAX_KEYS_PER_SECOND && this.#waitingKeys < MAX_WAITING_KEYS
    if (!isAdmitted) this.#refuse('Keys came faster than the TV takes them')
    return isAdmitted
  }

  #refuse(reason: string): void {
    this.socket.close(POLICY_VIOLATION, reason)
  }
}
