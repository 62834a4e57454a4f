// What a running TV does for each control method, whichever way the call came.

import { insertCam, parseCam } from '../host/board/cam.ts'
import { messageOf } from '../host/files.ts'
import { parseHostPattern } from '../host/network/hosts.ts'
import type { Television } from '../host/television.ts'
import type { EventMessage, Handlers, ParamsOf } from '../protocol/calls.ts'
import { clockHandlers } from './clock.ts'
import type { ControlEvents, ControlMethods, ExecResult, ScannedChannel } from './control.ts'
import { faultHandlers } from './faults/handlers.ts'
import { healthHandlers } from './health.ts'
import { syncIptv } from './iptv.ts'
import { airHandlers } from './on-air/handlers.ts'
import { parseGrant, prepareScript } from './scripts.ts'
import type { Simulator } from './simulator.ts'
import { waitingHandlers } from './waiting/handlers.ts'

/** The first scan and the first reading of a playlist are over. */
async function awaitChannels({ tv, imported }: Simulator): Promise<void> {
  await tv.api.call('setup.await', {})
  await imported
}

async function exec(
  simulator: Simulator,
  { source, grant, hosts = [] }: ParamsOf<ControlMethods['exec']>,
): Promise<ExecResult> {
  const { tv, log } = simulator
  const permissions = parseGrant(grant)
  hosts.forEach(parseHostPattern)
  const output: string[] = []
  await awaitChannels(simulator)
  const error = await prepareScript(source, undefined, {
    permissions,
    log: (level, text) => (level === 'log' ? output.push(text) : log(text)),
  })
    .then((script) => tv.run({ ...script, hosts }))
    .catch((cause: unknown) => `SyntaxError: ${messageOf(cause)}`)
  return error === undefined ? { exitCode: 0, output } : { exitCode: 1, output, error }
}

async function scan({ tv, imported }: Simulator, hasScanned: boolean): Promise<ScannedChannel[]> {
  const { api } = tv
  await api.call('scan.all', {})
  await api.call('preferences.set', { isSetUp: true })
  await imported
  if ((hasScanned || !imported) && (await api.call('iptv.status', {})).sources.playlist) await syncIptv(tv)
  const channels = await api.call('channels.list', {})
  return channels.map(({ number, name, serviceId, id, kind }) => ({ number, name, serviceId, id, type: kind }))
}

async function tune(simulator: Simulator, number: string): Promise<void> {
  const { api } = simulator.tv
  await awaitChannels(simulator)
  // Listing a long playlist takes longer than the tune.
  const dialled = /^[\d.]{1,16}$/.test(number) ? (await api.call('channels.dial', { digits: number })).channel : null
  const candidates = dialled?.number === number ? [dialled] : await api.call('channels.list', {})
  const channel = candidates.find((candidate) => candidate.number === number)
  if (!channel) throw new Error(`There is no channel ${number}`)
  const session = await api.call('sessions.tune', { channel: channel.id })
  await api.call('sessions.awaitPicture', { session: session.id })
}

function withSecondDisplay(tv: Television): Television {
  if (!tv.hasSecondDisplay) throw new Error('The board has no second display; give its profile a secondDisplay')
  return tv
}

export function controlHandlers(simulator: Simulator): Handlers<ControlMethods> {
  const { tv } = simulator
  let hasScanned = false
  return {
    ...airHandlers(simulator),
    ...clockHandlers(simulator),
    ...waitingHandlers(simulator),
    ...faultHandlers(tv),
    ...healthHandlers(tv),
    async scan() {
      const channels = await scan(simulator, hasScanned)
      hasScanned = true
      return channels
    },
    tune: ({ number }) => tune(simulator, number),
    press: ({ key }) => tv.press(key),
    keyDown: ({ key }) => tv.keyDown(key),
    keyUp: ({ key }) => tv.keyUp(key),
    async install({ path }) {
      const { id, name, version } = await tv.install(path)
      return { id, name, version }
    },
    launch: ({ id, link }) => tv.launch(id, link),
    insertCam: (cam) => insertCam(tv.drivers, parseCam(cam)),
    setCam: async (cam) => void (await tv.drivers.call('cam.set', { slot: 0, ...parseCam(cam) })),
    removeCam: async (params) => void (await tv.drivers.call('cam.remove', params)),
    call: ({ method, params }) => tv.api.call(method as never, params as never),
    callDrivers: ({ method, params }) => tv.drivers.call(method as never, params as never),
    capture: () => tv.captureScreen(),
    text: () => tv.screenText(),
    plugSecondDisplay: async (params) => void (await withSecondDisplay(tv).drivers.call('secondDisplay.plug', params)),
    captureSecondDisplay: () => withSecondDisplay(tv).captureScreen('secondDisplay'),
    secondDisplayText: () => withSecondDisplay(tv).secondDisplayText(),
    focus: () => tv.screenFocus(),
    exec: (params) => exec(simulator, params),
  }
}

/** Tells how things stand, and then of each change, until the function that it returns is called. */
export function announce({ tv }: Simulator, send: (event: EventMessage<ControlEvents>) => void): () => void {
  const tellPid = (): void => send({ type: 'event', name: 'driversPid', data: tv.drivers.pid })
  const tellPorts = (): void => send({ type: 'event', name: 'castPorts', data: tv.casting.ports })
  const endings = [tv.drivers.on('restarted', tellPid), tv.casting.on('portsChanged', tellPorts)]
  tellPid()
  tellPorts()
  return () => endings.forEach((end) => end())
}
