// The process that `startTv` starts: a simulator, worked over Node's IPC channel.

import { insertCam, parseCam } from '../host/board/cam.ts'
import { messageOf } from '../host/files.ts'
import { parseHostPattern } from '../host/network/hosts.ts'
import type { Television } from '../host/television.ts'
import {
  answer,
  dispatch,
  type CallMessage,
  type EventMessage,
  type Handlers,
  type ParamsOf,
  type ResultMessage,
} from '../protocol/calls.ts'
import type { ControlEvents, ControlMethods, ExecResult } from './control.ts'
import { syncIptv } from './iptv.ts'
import { parseGrant, prepareScript } from './scripts.ts'
import { startSimulator, type Simulator } from './simulator.ts'

const log = (text: string): void => console.error(`yagi: ${text}`)
let simulator: Promise<Simulator> | undefined
let hasScanned = false

function send(message: ResultMessage | EventMessage<ControlEvents>): void {
  // The callback keeps a bench that has gone from raising an error here.
  process.send?.(message, () => {})
}

async function running(): Promise<Television> {
  if (!simulator) throw new Error('The TV has not been started')
  return (await simulator).tv
}

async function withSecondDisplay(): Promise<Television> {
  const tv = await running()
  if (!tv.hasSecondDisplay) throw new Error('The board has no second display; give its profile a secondDisplay')
  return tv
}

/** The first scan and the first reading of a playlist are over. */
async function awaitChannels({ api }: Television): Promise<void> {
  await api.call('setup.await', {})
  await (
    await simulator
  )?.imported
}

async function exec(
  tv: Television,
  { source, grant, hosts = [] }: ParamsOf<ControlMethods['exec']>,
): Promise<ExecResult> {
  const permissions = parseGrant(grant)
  hosts.forEach(parseHostPattern)
  const output: string[] = []
  await awaitChannels(tv)
  const error = await prepareScript(source, undefined, {
    permissions,
    log: (level, text) => (level === 'log' ? output.push(text) : log(text)),
  })
    .then((script) => tv.run({ ...script, hosts }))
    .catch((cause: unknown) => `SyntaxError: ${messageOf(cause)}`)
  return error === undefined ? { exitCode: 0, output } : { exitCode: 1, output, error }
}

const handlers: Handlers<ControlMethods> = {
  async start(options) {
    const { tv, pagePort } = await (simulator = startSimulator({ ...options, isThrowAway: true, pagePort: 0, log }))
    const announce = (): void => send({ type: 'event', name: 'driversPid', data: tv.drivers.pid })
    tv.drivers.on('restarted', announce)
    announce()
    const tellPorts = (): void => send({ type: 'event', name: 'castPorts', data: tv.casting.ports })
    tv.casting.on('portsChanged', tellPorts)
    tellPorts()
    return { pagePort }
  },
  async scan() {
    const tv = await running()
    const { api } = tv
    await api.call('scan.all', {})
    await api.call('preferences.set', { isSetUp: true })
    const imported = (await simulator)?.imported
    await imported
    if ((hasScanned || !imported) && (await api.call('iptv.status', {})).sources.playlist) await syncIptv(tv)
    hasScanned = true
    const channels = await api.call('channels.list', {})
    return channels.map(({ number, name, serviceId, id, kind }) => ({ number, name, serviceId, id, type: kind }))
  },
  async tune({ number }) {
    const tv = await running()
    const { api } = tv
    await awaitChannels(tv)
    // Listing a long playlist takes longer than the tune.
    const dialled = /^[\d.]{1,16}$/.test(number) ? (await api.call('channels.dial', { digits: number })).channel : null
    const candidates = dialled?.number === number ? [dialled] : await api.call('channels.list', {})
    const channel = candidates.find((candidate) => candidate.number === number)
    if (!channel) throw new Error(`There is no channel ${number}`)
    const session = await api.call('sessions.tune', { channel: channel.id })
    await api.call('sessions.awaitPicture', { session: session.id })
  },
  press: async ({ key }) => (await running()).press(key),
  keyDown: async ({ key }) => (await running()).keyDown(key),
  keyUp: async ({ key }) => (await running()).keyUp(key),
  async install({ path }) {
    const { id, name, version } = await (await running()).install(path)
    return { id, name, version }
  },
  launch: async ({ id, link }) => (await running()).launch(id, link),
  insertCam: async (cam) => insertCam((await running()).drivers, parseCam(cam)),
  setCam: async (cam) => void (await (await running()).drivers.call('cam.set', { slot: 0, ...parseCam(cam) })),
  removeCam: async (params) => void (await (await running()).drivers.call('cam.remove', params)),
  call: async ({ method, params }) => (await running()).api.call(method as never, params as never),
  callDrivers: async ({ method, params }) => (await running()).drivers.call(method as never, params as never),
  capture: async () => (await running()).captureScreen(),
  text: async () => (await running()).screenText(),
  plugSecondDisplay: async (params) =>
    void (await (await withSecondDisplay()).drivers.call('secondDisplay.plug', params)),
  captureSecondDisplay: async () => (await withSecondDisplay()).captureScreen('secondDisplay'),
  secondDisplayText: async () => (await withSecondDisplay()).secondDisplayText(),
  focus: async () => (await running()).screenFocus(),
  exec: async (params) => exec(await running(), params),
}

function switchOff(): void {
  void Promise.allSettled([simulator?.then((started) => started.stop())]).then(() => process.exit())
}

process.on('message', (call: CallMessage) => void answer(call.id, () => dispatch(handlers, call)).then(send))
for (const ending of ['disconnect', 'SIGINT', 'SIGTERM']) process.once(ending, switchOff)
