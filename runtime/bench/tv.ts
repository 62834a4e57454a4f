// A TV as a test works it, whichever way its control methods are reached.

import { writeFile } from 'node:fs/promises'
import { setTimeout as pause } from 'node:timers/promises'
import type { HealthFigures } from '../host/health/figures.ts'
import type { ApiMethods } from '../protocol/api.ts'
import type { Caller } from '../protocol/calls.ts'
import type { DriverMethods, Still } from '../protocol/drivers.ts'
import { clockOver, type TvClock } from './clock.ts'
import type { CamOptions, ExecResult, InstalledPackage, ScannedChannel } from './control.ts'
import { faultsOver, type Faults } from './faults/facade.ts'
import type { TvLink } from './link.ts'
import { airOver, type Air } from './on-air/air.ts'
import { makeWaitFor, type WaitFor } from './waiting/assertions.ts'
import { saveEvidence } from './waiting/evidence.ts'

const HOLD_MS = 1000

export interface Tv {
  /** Completes first-time set-up, or scans again, and gives every channel. A playlist and its guide are read too. */
  scan(): Promise<ScannedChannel[]>
  /** Resolves at the first picture, or sound for radio. Rejects with the reason that there is none. */
  tune(number: string | number): Promise<void>
  remote: {
    /** Takes a UI Events key name, such as 'ChannelUp' or '7'. Resolves when the app in front has handled it. */
    press(key: string): Promise<void>
    /** Holds a key, which repeats until `up`. */
    down(key: string): Promise<void>
    up(key: string): Promise<void>
    /** Holds a key for a while: by default a second, which is a long press. */
    hold(key: string, durationMs?: number): Promise<void>
  }
  /** Faults on demand, each with a way to clear it. */
  faults: Faults
  /** Assertions that wait. */
  waitFor: WaitFor
  air: Air
  clock: TvClock
  /** Writes what a failed assertion leaves to this folder: screen.png, log.txt and core.trace. */
  saveEvidence(folder: string): Promise<void>
  /** Writes the flight recorder's trace, for `yagi replay`. */
  saveTrace(path: string): Promise<void>
  /** Makes the core throw, and resolves when the next one has booted. */
  crashCore(): Promise<void>
  /** The figures of docs/health.md. */
  health(): Promise<HealthFigures>
  /** Works the fake module while the TV runs. The slot is 0 by default. */
  cam: {
    insert(settings?: CamOptions): Promise<void>
    set(settings: CamOptions): Promise<void>
    remove(slot?: number): Promise<void>
  }
  /** Works a fake pass-through port, such as 'hdmi1'. */
  passthrough: {
    /** Plugs in a box that sends this picture, or changes the picture. `rgba` is under 1 MiB. */
    plug(port: string, picture: Still): Promise<void>
    unplug(port: string): Promise<void>
  }
  /** Works the board's fake second display, which starts unplugged. */
  secondDisplay: {
    plug(): Promise<void>
    unplug(): Promise<void>
    /** A PNG. */
    capture(): Promise<Buffer>
    /** The strings now visible. */
    text(): Promise<string[]>
  }
  screen: {
    /** A PNG of all planes, as the panel shows them. */
    capture(): Promise<Buffer>
    /** The strings now visible. */
    text(): Promise<string[]>
    /** The labels of what has the focus: one, on any screen that has something to choose. */
    focus(): Promise<string[]>
  }
  /**
   * Runs JavaScript or TypeScript as the foreground app, with all permissions unless `grant` names some.
   * `fetch` reaches `hosts`, which are written as in a manifest.
   */
  exec(source: string, options?: { grant?: string | string[]; hosts?: string[] }): Promise<ExecResult>
  /** Installs or updates a package, as `yagi app install` does. */
  install(path: string): Promise<InstalledPackage>
  /** Brings a system or installed app to the front, with a deep link if one is given. */
  launch(id: string, link?: string): Promise<void>
  /** @internal The core's API, with every permission. */
  call: Caller<ApiMethods>['call']
  /** @internal */
  callDrivers: Caller<DriverMethods>['call']
  /** Always the current ones. */
  readonly pids: { readonly runtime: number; readonly drivers: number }
  /** `cast` and `dial` are there while the receiver is on. */
  readonly ports: { readonly page?: number; readonly cast?: number; readonly dial?: number }
  stop(): Promise<void>
}

/** @internal */
export function makeTv(link: TvLink): Tv {
  const { control, place, pids, ports, stop } = link
  const sendKey = (method: 'press' | 'keyDown' | 'keyUp') => async (key: string) =>
    void (await control.call(method, { key: String(key) }))
  const [press, down, up] = [sendKey('press'), sendKey('keyDown'), sendKey('keyUp')]
  async function hold(key: string, durationMs = HOLD_MS): Promise<void> {
    await down(key)
    await pause(durationMs)
    await up(key)
  }
  const plug = async (params: object): Promise<void> =>
    void (await control.call('callDrivers', { method: 'passthrough.plug', params }))
  return {
    scan: () => control.call('scan', {}),
    tune: async (number) => void (await control.call('tune', { number: String(number).trim() })),
    remote: { press, down, up, hold },
    faults: faultsOver(control),
    waitFor: makeWaitFor(control),
    air: airOver(link),
    clock: clockOver(control),
    saveEvidence: (folder) => saveEvidence(control, folder),
    saveTrace: async (path) => writeFile(path, await control.call('flightRecord', {})),
    crashCore: async () => void (await control.call('crashCore', {})),
    health: () => control.call('health', {}),
    cam: {
      insert: async (settings = {}) => void (await control.call('insertCam', settings)),
      set: async (settings) => void (await control.call('setCam', settings)),
      remove: async (slot = 0) => void (await control.call('removeCam', { slot })),
    },
    passthrough: { plug: (port, picture) => plug({ ...picture, port }), unplug: (port) => plug({ port }) },
    secondDisplay: {
      plug: async () => void (await control.call('plugSecondDisplay', { present: true })),
      unplug: async () => void (await control.call('plugSecondDisplay', { present: false })),
      capture: async () => Buffer.from(await control.call('captureSecondDisplay', {})),
      text: () => control.call('secondDisplayText', {}),
    },
    screen: {
      capture: async () => Buffer.from(await control.call('capture', {})),
      text: () => control.call('text', {}),
      focus: () => control.call('focus', {}),
    },
    exec: (source, { grant, hosts } = {}) => control.call('exec', { source, grant, hosts }),
    install: async (path) => control.call('install', { path: await place(path) }),
    launch: async (id, link) => void (await control.call('launch', { id, link })),
    call: (method, params) => control.call('call', { method, params: params as object }) as Promise<never>,
    callDrivers: (method, params) =>
      control.call('callDrivers', { method, params: params as object }) as Promise<never>,
    pids,
    ports,
    stop,
  }
}
