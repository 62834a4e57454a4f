import type { Break, BreakClip, BreakStatus, MediaInformation, QueueItem } from '../../protocol/cast-media.ts'
import type { MediaStatus } from '../../protocol/media.ts'
import type { MediaPlayer } from '../media/player.ts'
import { breakWithin, clipsOf, embeddedAt, withWatched } from './breaks.ts'
import { CastError, invalid, overtaken, toCastError } from './errors.ts'
import { PhotoTimer, type Clock } from './photo.ts'
import { activate, activeIdsOf, pairTracks, sideSubtitlesOf, type TrackPair } from './tracks.ts'

/** What the showing of any item needs. */
export interface Stage {
  player: MediaPlayer
  clock: Clock
  hasDisplay(): boolean
  preparePhoto(url: string): unknown
  changed(): void
}

/** Where the content starts or goes on from. */
export interface Cue {
  time: number
  autoplay: boolean
}

interface InBreak {
  kind: 'break'
  of: Break
  index: number
  /** The length of the clips that are over. */
  playedSeconds: number
  isOpening: boolean
  /** Null after the content. */
  resume: Cue | null
}

type Phase =
  | { kind: 'opening'; cue: Cue }
  | { kind: 'content' }
  | { kind: 'photo'; url: string; timer: PhotoTimer }
  | InBreak
  | { kind: 'over'; time: number }

const urlOf = ({ contentUrl, contentId }: MediaInformation | BreakClip): string | undefined => contentUrl || contentId

/** One item on the screen, from its first break to its last. Once it is over it leaves the player alone. */
export class Showing {
  #phase: Phase
  #media: MediaInformation
  #trackIds: number[] | undefined
  /** The player's status when it last held the content. */
  #content: MediaStatus | undefined
  /** Breaks before this time have been passed. */
  #reached: number

  constructor(
    private readonly stage: Stage,
    readonly item: QueueItem,
    cue: Cue,
    private readonly onEnd: (error?: CastError) => void,
  ) {
    this.#phase = { kind: 'opening', cue }
    this.#media = item.media
    this.#trackIds = item.activeTrackIds
    this.#reached = cue.time
  }

  get phase(): Readonly<Phase> {
    return this.#phase
  }

  get isOpening(): boolean {
    return this.#phase.kind === 'opening' || (this.#phase.kind === 'break' && this.#phase.isOpening)
  }

  /** As it was asked for, but for the breaks that have since been watched. */
  get media(): MediaInformation {
    return this.#media
  }

  get content(): MediaStatus | undefined {
    return this.#phase.kind === 'content' ? this.stage.player.status : this.#content
  }

  get tracks(): TrackPair[] {
    return pairTracks(this.#media, this.content?.tracks ?? [])
  }

  get activeTrackIds(): number[] {
    return this.#phase.kind === 'content' ? activeIdsOf(this.tracks) : (this.#trackIds ?? [])
  }

  get time(): number {
    const phase = this.#phase
    if (phase.kind === 'opening') return phase.cue.time
    if (phase.kind === 'photo') return phase.timer.shownMs / 1000
    if (phase.kind === 'over') return phase.time
    return (phase.kind === 'break' ? phase.resume?.time : undefined) ?? (this.content?.positionMs ?? 0) / 1000
  }

  /** When it will end, if that is known. */
  get endTime(): number {
    const { startTime = 0, playbackDuration } = this.item
    const cut = playbackDuration && playbackDuration > 0 ? startTime + playbackDuration : Infinity
    return Math.min(cut, (this.content?.durationMs ?? Infinity) / 1000)
  }

  get breakStatus(): BreakStatus | undefined {
    const phase = this.#phase
    if (phase.kind === 'content') return embeddedAt(this.#media, this.time)?.status
    const clip = phase.kind === 'break' && clipsOf(this.#media, phase.of)[phase.index]
    if (!clip) return undefined
    const clipTime = phase.isOpening ? 0 : this.stage.player.status.positionMs / 1000
    const times = { currentBreakTime: phase.playedSeconds + clipTime, currentBreakClipTime: clipTime }
    return { breakId: phase.of.id, breakClipId: clip.id, whenSkippable: clip.whenSkippable, ...times }
  }

  /** Settles when the first thing to be seen has loaded. */
  async start(cue: Cue): Promise<void> {
    const url = urlOf(this.#media)
    if (!url) throw invalid('The media needs a contentUrl or a contentId')
    if (/^image\//i.test(this.#media.contentType ?? '')) return this.#showPhoto(url, cue)
    const due = breakWithin(this.#media, cue.time, cue.time)
    return due ? this.#beginBreak(due, cue, cue.autoplay) : this.#openContent(cue)
  }

  /** The app has given the player the content by itself. */
  adopt(): void {
    this.#phase = { kind: 'content' }
    this.#content = this.stage.player.status
  }

  close(): void {
    if (this.#phase.kind === 'photo') this.#phase.timer.pause()
    this.#trackIds = this.activeTrackIds
    this.#phase = { kind: 'over', time: this.time }
  }

  /** Called at each change of the player, but for its failing or being stopped. */
  follow(status: MediaStatus): void {
    const phase = this.#phase
    if (phase.kind === 'break' && !phase.isOpening) {
      if (status.state === 'ended' || status.state === 'error') this.#detach(this.#nextClip(phase))
      // The remote's keys cannot wind through an advertisement.
      else if (status.rate !== 1 && !status.isPaused) this.stage.player.play().catch(() => {})
    }
    if (phase.kind !== 'content') return
    this.#content = status
    const { time } = this
    const isAtEnd =
      status.state === 'ended' || (time >= this.endTime && this.endTime * 1000 < (status.durationMs ?? Infinity))
    const due = isAtEnd ? breakWithin(this.#media, Infinity, Infinity) : breakWithin(this.#media, this.#reached, time)
    this.#reached = time
    const embedded = embeddedAt(this.#media, time)
    if (embedded) this.#media = withWatched(this.#media, embedded.status.breakId)
    if (due) this.#detach(this.#beginBreak(due, isAtEnd ? null : { time, autoplay: true }, isAtEnd || !status.isPaused))
    else if (isAtEnd) this.onEnd()
  }

  async setPaused(isPaused: boolean): Promise<void> {
    const phase = this.#phase
    if (phase.kind === 'opening') phase.cue.autoplay = !isPaused
    const target = phase.kind === 'photo' ? phase.timer : this.stage.player
    if (target === this.stage.player && this.stage.player.status.state === 'idle') return
    await (isPaused ? target.pause() : target.play())
  }

  /** Of the unwatched breaks that it passes over, the last is played first. */
  async seek(time: number): Promise<void> {
    const { player } = this.stage
    if (this.#phase.kind === 'opening' && player.status.state !== 'idle')
      return this.#detach(this.#openContent({ ...this.#phase.cue, time }))
    this.requireContent('sought')
    const due = breakWithin(this.#media, this.time, time)
    if (due) return this.#detach(this.#beginBreak(due, { time, autoplay: true }, !player.status.isPaused))
    await player.seek(time * 1000)
  }

  async skipClip(): Promise<void> {
    const { whenSkippable = -1, currentBreakClipTime = 0 } = this.breakStatus ?? {}
    if (whenSkippable < 0 || currentBreakClipTime < whenSkippable)
      throw new CastError('NOT_SUPPORTED', 'There is no advertisement that can be skipped now')
    if (this.#phase.kind === 'break') return this.#detach(this.#nextClip(this.#phase))
    await this.stage.player.seek((embeddedAt(this.#media, this.time)?.clipEnd ?? this.time) * 1000)
  }

  async selectTracks(trackIds: number[]): Promise<void> {
    if (this.#phase.kind === 'content') await activate(this.stage.player, this.tracks, trackIds)
    this.#trackIds = trackIds
  }

  describe(change: Partial<MediaInformation>): void {
    this.#media = { ...this.#media, ...change }
  }

  requireContent(verb: string): void {
    if (this.breakStatus) throw new CastError('NOT_SUPPORTED', `An advertisement cannot be ${verb}`)
    if (this.#phase.kind !== 'content') throw new CastError('INVALID_PLAYER_STATE', `There is no stream to be ${verb}`)
  }

  #enter<Next extends Phase>(phase: Next): Next {
    if (this.#phase.kind === 'content') this.#trackIds = this.activeTrackIds
    this.#phase = phase
    this.stage.changed()
    return phase
  }

  /** For a step that no request waits on. */
  #detach(step: Promise<void>): void {
    step.catch((cause: unknown) => {
      const error = toCastError(cause)
      const isOvertaken = error.reason === 'CANCELLED' && this.stage.player.status.state !== 'idle'
      if (this.#phase.kind !== 'over' && !isOvertaken) this.onEnd(error)
    })
  }

  async #openContent(cue: Cue): Promise<void> {
    const { player } = this.stage
    const phase = this.#enter({ kind: 'opening', cue: { ...cue } })
    const options = { positionMs: cue.time * 1000 || undefined, autoplay: cue.autoplay }
    try {
      await player.load(urlOf(this.#media) ?? '', { ...options, subtitles: sideSubtitlesOf(this.#media) })
    } catch (error) {
      if (this.#phase !== phase) throw overtaken()
      // If the player has only lost the picture, it still holds the content, and `play` takes it up again.
      if (!player.status.interruption) throw error
    }
    if (this.#phase !== phase) throw overtaken()
    const trackIds = this.#trackIds
    this.#reached = cue.time
    this.adopt()
    if (phase.cue.autoplay !== cue.autoplay) await this.setPaused(!phase.cue.autoplay)
    // Subtitles that cannot be had do not stop the film. The status shows which tracks are active.
    if (trackIds) await this.selectTracks(trackIds).catch(() => {})
    this.stage.changed()
    this.follow(player.status)
  }

  async #showPhoto(url: string, cue: Cue): Promise<void> {
    const { stage } = this
    if (!/^https?:\/\//i.test(url)) throw new CastError('CONTENT_FILTERED', 'A photo needs an http or https URL', 903)
    if (!stage.hasDisplay()) throw new CastError('VIDEO_DEVICE_REQUIRED', 'This device has no screen')
    const phase = this.#enter({ kind: 'opening', cue: { ...cue } })
    await Promise.all([stage.player.stop(), stage.preparePhoto(url)])
    if (this.#phase !== phase) throw overtaken()
    const timer = new PhotoTimer(stage.clock, this.item.playbackDuration ?? this.#media.duration, () => this.onEnd())
    if (phase.cue.autoplay) timer.play()
    this.#enter({ kind: 'photo', url, timer })
  }

  #beginBreak(of: Break, resume: Cue | null, autoplay: boolean): Promise<void> {
    return this.#openClip({ kind: 'break', of, index: 0, playedSeconds: 0, isOpening: true, resume }, autoplay)
  }

  #nextClip(phase: InBreak): Promise<void> {
    const playedSeconds = this.breakStatus?.currentBreakTime ?? phase.playedSeconds
    return this.#openClip({ ...phase, index: phase.index + 1, playedSeconds, isOpening: true }, true)
  }

  /** A clip that cannot be played is passed over. */
  async #openClip(phase: InBreak, autoplay: boolean): Promise<void> {
    const { player } = this.stage
    const clip = clipsOf(this.#media, phase.of)[phase.index]
    if (!clip) {
      this.#media = withWatched(this.#media, phase.of.id)
      return phase.resume ? this.#openContent({ time: phase.resume.time, autoplay }) : this.onEnd()
    }
    this.#enter(phase)
    const error = await player.load(urlOf(clip) ?? '', { autoplay }).catch(toCastError)
    const hasFailed = error && !player.status.interruption
    if (this.#phase !== phase || (hasFailed && error.reason === 'CANCELLED')) throw overtaken()
    if (hasFailed) return this.#openClip({ ...phase, index: phase.index + 1 }, autoplay)
    this.#enter({ ...phase, isOpening: false })
  }
}
