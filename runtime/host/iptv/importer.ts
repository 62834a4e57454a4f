import { BUILT_IN_INPUT, inputChannelId, type InputChannel } from '../../protocol/inputs.ts'
import type { ImportReport } from '../../protocol/iptv.ts'
import { fileError } from '../files.ts'
import type { Store } from '../store/store.ts'
import { beFrugal } from './frugal.ts'
import { GuideImport } from './guide-import.ts'
import { channelOf, readPlaylist, type Playlist } from './playlist.ts'
import { linesOf, newReport, shownAddress } from './report.ts'
import { readSource, type Source } from './source.ts'

/** Unpacked. */
const MAX_BYTES = { playlist: 256 * 2 ** 20, guide: 2048 * 2 ** 20 }
const PAGE_CHANNELS = 250

/** Takes the built-in input through a sync: the playlist, its channels a page at a time, and the guide. */
export class Importer {
  #playlist: Playlist = { entries: [] }
  #given = 0
  #relax: (() => void) | undefined
  #reading = new AbortController()

  constructor(
    private readonly store: Store,
    private readonly log: (text: string) => void,
  ) {
    store.closing.addEventListener('abort', () => this.#reading.abort())
  }

  /** With no address it is empty. */
  async readPlaylist(address: string): Promise<ImportReport> {
    const report = newReport()
    this.#playlist = { entries: [] }
    this.#given = 0
    if (!address) return report
    this.#relax = beFrugal()
    await this.#read('playlist', address, report, async (source) => {
      this.#playlist = await readPlaylist(source, report)
    })
    if (report.failure) this.#relax()
    return report
  }

  nextChannels(): InputChannel[] {
    return this.#playlist.entries.slice(this.#given, (this.#given += PAGE_CHANNELS)).map(channelOf)
  }

  async readGuide(chosen: string, nowMs: number): Promise<ImportReport | null> {
    const address = this.#playlist.entries.length ? chosen || this.#playlist.guide : undefined
    const report = newReport()
    const guide = new GuideImport(this.store.guide, report, nowMs)
    this.#handOver(address ? guide : undefined)
    if (address) await this.#read('guide', address, report, ({ bytes }) => guide.read(bytes))
    this.#relax?.()
    return address ? report : null
  }

  /** The playlist is let go before the long part begins. */
  #handOver(guide: GuideImport | undefined): void {
    for (const entry of guide ? this.#playlist.entries : []) {
      const service = this.store.channels.tripletOf(inputChannelId(BUILT_IN_INPUT, entry.key))
      if (service) guide?.matcher.add(entry, service)
    }
    this.#playlist = { entries: [] }
  }

  /** Ends any reading that a core or an app, since restarted, has left running. */
  async #read(
    file: keyof typeof MAX_BYTES,
    address: string,
    report: ImportReport,
    read: (source: Source) => Promise<void>,
  ): Promise<void> {
    this.#reading.abort()
    const { signal } = (this.#reading = new AbortController())
    try {
      await readSource(address, { maxBytes: MAX_BYTES[file], signal }, read)
    } catch (error) {
      report.failure = fileError(`read the ${file} ${shownAddress(address)}`, error).message
    }
    if (!signal.aborted) for (const line of linesOf(address, report)) this.log(line)
  }
}
