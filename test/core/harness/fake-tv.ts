import type { ChannelView } from '../../../runtime/protocol/channels.ts'
import type { SessionView } from '../../../runtime/protocol/viewing.ts'
import type { FakeClient } from './fake-client.ts'
import { FakeHost, type HostOptions } from './fake-host.ts'

/** Longer than any scan of the fake air takes. */
export const SCAN_MS = 120_000

/** The core in a fake host, with a viewer who may do anything. */
export class FakeTv extends FakeHost {
  viewer!: FakeClient

  /** Switched on, with first-time set-up yet to run. */
  static async switchOn(options?: HostOptions): Promise<FakeTv> {
    const tv = new FakeTv(options)
    await tv.start()
    tv.viewer = tv.join({ role: 'live-tv' })
    return tv
  }

  /** Set up, and left until the picture has come and spare tuners are free. */
  static async watching(options?: HostOptions): Promise<FakeTv> {
    const tv = await FakeTv.switchOn(options)
    await tv.time.pass(SCAN_MS)
    return tv
  }

  /** As the viewer was last told. */
  get session(): SessionView | undefined {
    return this.viewer.heard('session').at(-1)
  }

  channels(): Promise<ChannelView[]> {
    return this.viewer.call('channels.list', {})
  }

  /** Like `['1 One', '2 Two']`. */
  async lineUp(): Promise<string[]> {
    return (await this.channels()).map(({ number, name }) => `${number} ${name}`)
  }

  async channel(name: string): Promise<ChannelView> {
    const channel = (await this.channels()).find((other) => other.name === name)
    if (!channel) throw new Error(`There is no channel named ${name}`)
    return channel
  }

  /** Does not wait for the picture. */
  async tune(name: string): Promise<SessionView> {
    return this.viewer.call('sessions.tune', { channel: (await this.channel(name)).id })
  }

  awaitPicture(): Promise<null> {
    return this.viewer.call('sessions.awaitPicture', { session: 0 })
  }

  async scan({ isRescanned = false, forMs = SCAN_MS } = {}): Promise<void> {
    await this.viewer.call('scan.start', { source: 'dvb-t', isRescanned })
    await this.time.pass(forMs)
  }
}
