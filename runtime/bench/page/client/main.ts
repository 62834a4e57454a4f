// The page: joins the TV's socket to the panel, the speaker, the remote and the instruments.

import {
  SOCKET_PATH,
  unpackOutput,
  type ConsoleMessage,
  type KeyAction,
  type MonitorState,
  type ReadingsMessage,
  type StateMessage,
  type ViewerMessage,
} from '../wire.ts'
import { takeCaptures } from './capture.ts'
import { showLines } from './console.ts'
import { element } from './dom.ts'
import { FaultControls } from './faults.ts'
import { Panel } from './panel.ts'
import { Plots } from './plots.ts'
import { drawLegend, drawRemote, followKeyboard } from './remote.ts'
import { Speaker } from './speaker.ts'
import { Timeline } from './timeline.ts'

const RECONNECT_MS = 1000

type State = MonitorState | 'connecting' | 'off' | 'refused'

const NOTICES: Record<State, [headline: string, advice: string]> = {
  live: ['', ''],
  connecting: ['Connecting…', ''],
  restarting: ['The drivers are restarting', 'The picture will be back in a moment.'],
  unsupported: [
    'No picture or sound',
    'The drivers have no monitor, which needs FFmpeg’s libraries. Run “yagi doctor”.',
  ],
  off: ['The TV is off', 'Start it with “yagi run”, and this page will connect by itself.'],
  refused: ['The TV turned this page away', ''],
}

type TextMessage = StateMessage | ConsoleMessage | ReadingsMessage

const panel = new Panel(element('picture'))
const speaker = new Speaker((isBlocked) => (element('sound').hidden = !isBlocked))
const plots = new Plots()
const faults = new FaultControls()
let currentSocket: WebSocket

function showState(state: State, reason = ''): void {
  const [headline, advice] = NOTICES[state]
  document.body.dataset.state = state
  // Written only on a change, or a screen reader would repeat it at every attempt to connect.
  for (const [id, text] of Object.entries({ headline, advice: reason || advice }))
    if (element(id).textContent !== text) element(id).textContent = text
}

function take(message: TextMessage): void {
  if ('state' in message) return showState(message.state)
  if ('lines' in message) return showLines(element('console'), message.lines)
  const { readings } = message
  plots.add(readings)
  faults.show(
    readings.faults,
    readings.tuners.map(({ id }) => id),
  )
}

function send(socket: WebSocket, message: ViewerMessage): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message))
}

function connect(): void {
  const socket = (currentSocket = new WebSocket(`ws://${location.host}${SOCKET_PATH}`))
  const timeline = new Timeline()
  socket.binaryType = 'arraybuffer'
  // The TV sends its console from the start.
  socket.addEventListener('open', () => element('console').replaceChildren())
  socket.addEventListener('open', () => plots.reset())
  socket.addEventListener('message', ({ data }: MessageEvent<string | ArrayBuffer>) => {
    if (typeof data === 'string') return take(JSON.parse(data) as TextMessage)
    const { kind, timeUs, bytes } = unpackOutput(data)
    if (kind === 'sound') {
      // Sound sets the time, as it flows even in silence, while the picture of a still screen may be old.
      timeline.noteArrival(timeUs, performance.now())
      speaker.play(bytes, timeline.dueMs(timeUs))
    } else {
      void panel.show(bytes, timeline.dueMs(timeUs) + speaker.latencyMs).then(() => send(socket, { type: 'decoded' }))
    }
  })
  socket.addEventListener('close', ({ reason }) => {
    showState(reason ? 'refused' : 'off', reason)
    setTimeout(connect, RECONNECT_MS)
  })
}

function press(type: KeyAction, key: string): void {
  send(currentSocket, { type, key })
}

drawRemote(element('remote'), press)
followKeyboard(element('remote'), press)
drawLegend(element('legend'))
takeCaptures()
for (const gesture of ['click', 'keydown']) addEventListener(gesture, () => speaker.unblock())
showState('connecting')
connect()
