// The process that `startTv` starts: a simulator, worked over Node's IPC channel.

import {
  answer,
  dispatch,
  type CallMessage,
  type EventMessage,
  type Handlers,
  type ResultMessage,
} from '../protocol/calls.ts'
import type { ControlEvents, StartMethods } from './control.ts'
import { announce, controlHandlers } from './handlers.ts'
import { startSimulator, type Simulator } from './simulator.ts'

const log = (text: string): void => console.error(`yagi: ${text}`)
let simulator: Promise<Simulator> | undefined

function send(message: ResultMessage | EventMessage<ControlEvents>): void {
  // The callback keeps a bench that has gone from raising an error here.
  process.send?.(message, () => {})
}

const handlers: Handlers<StartMethods> = {
  async start(options) {
    const started = await (simulator = startSimulator({ ...options, isThrowAway: true, pagePort: 0, log }))
    Object.assign(handlers, controlHandlers(started))
    announce(started, send)
    return { pagePort: started.pagePort }
  },
}

function switchOff(): void {
  void Promise.allSettled([simulator?.then((started) => started.stop())]).then(() => process.exit())
}

process.on('message', (call: CallMessage) => void answer(call.id, () => dispatch(handlers, call)).then(send))
for (const ending of ['disconnect', 'SIGINT', 'SIGTERM']) process.once(ending, switchOff)
