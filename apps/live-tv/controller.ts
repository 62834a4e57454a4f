import { onLifeCycle } from 'yagi:apps'
import { hasChannels as hasAnyChannels, sendKeyToInput } from 'yagi:channels'
import { takeRecovery } from 'yagi:maintenance'
import {
  getMainTuner,
  getSound,
  onPreferencesChanged,
  onSoundChanged,
  setSound,
  type Sound,
  type TVChannel,
  type TVSource,
  type TVTuner,
} from 'yagi:system'
import { onKey } from 'yagi:ui'
import { Countdown } from './countdown.ts'
import { Inset } from './inset.ts'
import { lineup } from './lineup.ts'
import { Menu } from './menu.ts'
import { ModuleMenu } from './module-menu.ts'
import { channelsPage, insetPage, optionsPage, type Viewing } from './options.ts'
import { PinEntry } from './pin-entry.ts'
import { Recorder } from './recorder.ts'
import { scanEverySource } from './scanning.ts'
import { Shelf } from './shelf.ts'
import { FIRST_STATE, type State } from './state.ts'
import { strings } from './strings.ts'
import { nextAudio, nextSubtitles } from './tracks.ts'
import { Transport } from './transport.ts'

const BANNER_MS = { brief: 5000, detailed: 12_000 }
const ENTRY_MS = 1500
const VOLUME_MS = 2500
const TOAST_MS = 3000
/** A long line stays for as long as it takes to read. */
const READING_MS_PER_CHARACTER = 80
const VOLUME_STEP = 5
const MAX_ENTRY_LENGTH = 6
/** The keys that step. A digit or a toggle counts once, however long it is held. */
const REPEATING_KEYS = /^(Arrow|Channel|AudioVolume(Up|Down))/
/** The keys that a dialogue takes. The volume and channel keys work as ever. */
const DIALOGUE_KEYS = /^(\d$|Arrow|Enter|GoBack|ColorF[02])/
const MENU_KEYS = /^(Arrow|Enter|GoBack)/

/** Turns keys into calls to the TV, and what the TV reports into the state of the screen. */
export class Controller {
  #state = FIRST_STATE
  #tuner: TVTuner | undefined
  #transport: Transport | undefined
  #sources: TVSource[] = []
  /** The channel last asked for, which is ahead of the screen while keys come fast. */
  #wanted: TVChannel | null = null
  #previous: TVChannel | null = null
  #tunesUnderWay = 0
  readonly #countdowns = {
    banner: new Countdown(),
    entry: new Countdown(),
    volume: new Countdown(),
    toast: new Countdown(),
  }
  readonly #pinEntry = new PinEntry((pin) => this.#set({ pin }))
  readonly #moduleMenu = new ModuleMenu(
    (module) => this.#set({ module }),
    (text) => this.#toast(text),
  )
  readonly #recorder = new Recorder(
    (changes) => this.#set(changes),
    (text) => this.#toast(text),
  )
  readonly #shelf = new Shelf(
    (shelf) => this.#set({ shelf }),
    (text) => this.#toast(text),
  )
  readonly #menu = new Menu((menu) => this.#set({ menu }))
  readonly #inset = new Inset(
    (inset) => this.#set({ inset }),
    (text) => this.#toast(text),
  )

  constructor(private readonly show: (state: State) => void) {}

  async start(): Promise<void> {
    const [tuner, sources, sound] = await Promise.all([getMainTuner(), navigator.tv.getSources(), getSound()])
    this.#tuner = tuner
    this.#transport = new Transport(tuner, {
      show: (changes) => this.#set(changes),
      toast: (text) => this.#toast(text),
    })
    this.#sources = sources.filter(({ type }) => type !== 'input')
    for (const source of sources) source.onscanprogress = source.onscanningstatechanged = () => this.#followScan()
    navigator.tv.onchannelschanged = () => this.#loadChannels()
    tuner.oncurrentchannelchanged = () => this.#followChannel(tuner.currentChannel)
    tuner.oneitbroadcasted = () => this.#loadPrograms()
    tuner.onavailabilitychanged = tuner.onscramblingchanged = () => this.#followAvailability(tuner)
    onSoundChanged((changed) => this.#set({ sound: changed }))
    onPreferencesChanged(() => this.#set({}))
    onLifeCycle(({ type }) => type === 'background' && this.#putAway())
    await Promise.all([this.#loadChannels(), this.#moduleMenu.start(), this.#recorder.start()])
    onKey((key, { isRepeat }) => {
      const isForInput = tuner.input?.keys.includes(key) && !this.#dialogue && !this.#state.menu
      if (isForInput) return sendKeyToInput(key, isRepeat).catch((error: unknown) => console.warn(error))
      return (!isRepeat || REPEATING_KEYS.test(key)) && this.#takeKey(key)
    })
    this.#set({ sound })
    this.#followAvailability(tuner)
    this.#followScan()
    await Promise.all([this.#followChannel(tuner.currentChannel), this.#transport.start()])
    const recovery = await takeRecovery()
    if (recovery) this.#toast(strings().recovery[recovery])
  }

  #set(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes }
    this.show(this.#state)
  }

  /** The one that is on top. */
  get #dialogue(): { takeKey(key: string): unknown } | null {
    const { question, pin, module, shelf } = this.#state
    return (
      (question && this.#recorder) ?? (pin && this.#pinEntry) ?? (module && this.#moduleMenu) ?? (shelf && this.#shelf)
    )
  }

  get #viewing(): Viewing {
    const { channel } = this.#state
    return {
      menu: this.#menu,
      inset: this.#inset,
      current: channel,
      previous: this.#previous,
      stream: this.#tuner?.stream ?? null,
      tune: (chosen) => this.#tune(chosen),
      swap: () => this.#swap(),
      announce: (change) => this.#announce(change),
      openModuleMenu: () => this.#moduleMenu.open(channel?.caCardInUse),
    }
  }

  #takeKey(key: string): unknown {
    const { sound, entry, banner, hasChannels, scan, unavailable, channel, isPlayingRecording } = this.#state
    if (this.#dialogue && DIALOGUE_KEYS.test(key)) return this.#dialogue.takeKey(key)
    if (this.#state.menu && MENU_KEYS.test(key)) return this.#menu.takeKey(key)
    if (this.#transport?.takeKey(key)) return
    if (/^\d$/.test(key) || (key === '.' && entry)) return this.#type(key)
    switch (key) {
      case 'ChannelUp':
      case 'ArrowUp':
        return this.#tune(lineup.step(this.#wanted, 1))
      case 'ChannelDown':
      case 'ArrowDown':
        return this.#tune(lineup.step(this.#wanted, -1))
      case 'MediaLast':
        return this.#tune(this.#previous ?? undefined)
      case 'AudioVolumeUp':
      case 'ArrowRight':
        return this.#changeSound({ volume: Math.min(100, sound.volume + VOLUME_STEP), muted: false })
      case 'AudioVolumeDown':
      case 'ArrowLeft':
        return this.#changeSound({ volume: Math.max(0, sound.volume - VOLUME_STEP), muted: false })
      case 'AudioVolumeMute':
        return this.#changeSound({ ...sound, muted: !sound.muted })
      case 'Enter':
        if (entry && !entry.isUnknown) return this.#enter(entry.digits)
        if (unavailable === 'blocked' && this.#tuner) return this.#pinEntry.open(this.#tuner)
        if (this.#transport?.isBehind) return this.#transport.reveal()
        return hasChannels || scan ? this.#showBanner('brief') : scanEverySource(this.#sources)
      case 'Subtitle':
      case 'ClosedCaptionToggle':
        return this.#announce(nextSubtitles())
      case 'MediaAudioTrack':
        return this.#announce(nextAudio())
      case 'ContextMenu':
      case 'ColorF3Blue':
        this.#pinEntry.close()
        return this.#moduleMenu.open(channel?.caCardInUse)
      case 'TV':
      case 'ColorF0Red':
        return this.#dialogue ?? this.#menu.toggle(channelsPage(this.#viewing))
      case 'ColorF2Yellow':
        return this.#menu.toggle(optionsPage(this.#viewing))
      case 'PinPToggle':
        return this.#inset.channel
          ? this.#inset.close()
          : (this.#dialogue ?? this.#menu.toggle(insetPage(this.#viewing)))
      case 'PinPSwap':
        return this.#swap()
      case 'MediaRecord':
        return isPlayingRecording || this.#recorder.record(channel)
      case 'MediaStop':
        return isPlayingRecording
          ? this.#tune(channel ?? this.#previous ?? lineup.step(null, 1))
          : this.#recorder.stop(channel)
      case 'DVR':
      case 'ColorF1Green':
        return this.#shelf.toggle()
      case 'Info':
        if (isPlayingRecording) return this.#transport?.reveal()
        this.#transport?.hide()
        return this.#showBanner(banner === 'detailed' ? 'hidden' : 'detailed')
      case 'GoBack':
        this.#clearEntry()
        this.#transport?.hide()
        return this.#showBanner('hidden')
    }
  }

  async #tune(channel: TVChannel | undefined): Promise<void> {
    this.#clearEntry()
    if (!channel) return
    this.#transport?.hide()
    this.#wanted = channel
    this.#tunesUnderWay++
    // A rescan may have taken the channel away just now; the TV then stays where it is.
    await channel.source.tuneToChannel(channel, this.#tuner).catch((error: unknown) => console.warn(error))
    if (!--this.#tunesUnderWay) this.#wanted = this.#state.channel
    this.#showBanner('brief')
  }

  #swap(): unknown {
    return this.#tuner && this.#inset.swap(this.#tuner, (channel) => this.#tune(channel))
  }

  /** Out of sight, the small picture would keep a tuner and a decoder from the app in front. */
  #putAway(): unknown {
    this.#menu.close()
    return this.#inset.close()
  }

  #type(character: string): unknown {
    const { entry } = this.#state
    const digits = (entry && !entry.isUnknown ? entry.digits : '') + character
    const { channel, canContinue } = lineup.dial(digits)
    if ((channel && !canContinue) || digits.length >= MAX_ENTRY_LENGTH) return this.#enter(digits)
    this.#set({ entry: { digits, isUnknown: false } })
    this.#countdowns.entry.start(ENTRY_MS, () => this.#enter(digits))
  }

  #enter(digits: string): unknown {
    const { channel } = lineup.dial(digits)
    if (channel) return this.#tune(channel)
    this.#set({ entry: { digits, isUnknown: true } })
    this.#countdowns.entry.start(ENTRY_MS, () => this.#clearEntry())
  }

  #clearEntry(): void {
    this.#countdowns.entry.cancel()
    if (this.#state.entry) this.#set({ entry: null })
  }

  async #changeSound(sound: Sound): Promise<void> {
    const change = setSound(sound)
    this.#set({ sound, showsVolume: true })
    this.#countdowns.volume.start(VOLUME_MS, () => this.#set({ showsVolume: false }))
    await change
  }

  async #announce(change: Promise<string>): Promise<void> {
    // The track may have left the air just now.
    this.#toast(await change.catch(() => strings().trackGone))
  }

  #toast(toast: string): void {
    this.#set({ toast })
    this.#countdowns.toast.start(Math.max(TOAST_MS, toast.length * READING_MS_PER_CHARACTER), () =>
      this.#set({ toast: null }),
    )
  }

  #showBanner(banner: State['banner']): void {
    this.#set({ banner })
    // While the TV is tuning the banner stays, and its time starts again with the picture.
    const hide = (): unknown => this.#state.unavailable === 'tuning' || this.#set({ banner: 'hidden' })
    if (banner !== 'hidden') this.#countdowns.banner.start(BANNER_MS[banner], hide)
  }

  #followAvailability({ unavailableReason: unavailable, scramblingState: scrambling, block }: TVTuner): void {
    const wasTuning = this.#state.unavailable === 'tuning'
    this.#set({ unavailable, scrambling, block })
    if (unavailable !== 'blocked') this.#pinEntry.close()
    if (wasTuning) this.#showBanner(this.#state.banner)
  }

  async #followChannel(channel: TVChannel | null): Promise<void> {
    if (!this.#tunesUnderWay) this.#wanted = channel
    this.#pinEntry.close()
    this.#menu.close()
    this.#previous = this.#state.channel ?? this.#previous
    this.#state = { ...this.#state, channel, now: null, next: null }
    this.#showBanner('brief')
    await this.#loadPrograms()
  }

  #followScan(): void {
    this.#set({ scan: this.#sources.find((source) => source.isScanning)?.scanProgress ?? null })
  }

  async #loadChannels(): Promise<void> {
    this.#set({ hasChannels: await hasAnyChannels() })
  }

  async #loadPrograms(): Promise<void> {
    const { channel } = this.#state
    if (!channel) return
    const [now = null, next = null] = await Promise.all([channel.getCurrentProgram(), channel.getNextProgram()]).catch(
      () => [],
    )
    if (channel === this.#state.channel) this.#set({ now, next })
  }
}
