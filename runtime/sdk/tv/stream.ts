import type { TrackView } from '../../protocol/viewing.ts'
import { core } from '../connection.ts'
import { DOMException } from '../web/dom-exception.ts'
import { setAttributes } from './attributes.ts'
import type { SessionLink } from './session-link.ts'
import { listenForCues, type TVTriggerCue } from './trigger-cues.ts'

type Track = Readonly<TrackView>

/** Shown by handing it to a video view of `yagi:ui`. It stays the same from one channel to the next. */
export class TVMediaStream {
  readonly #link: SessionLink
  #channel: string | undefined
  #tracks: Track[] = []

  /** @internal */
  constructor(link: SessionLink) {
    this.#link = link
    link.on('changed', () => {
      const { channel, tracks = [] } = link.view ?? {}
      const known = channel?.id === this.#channel ? this.#tracks : []
      this.#channel = channel?.id
      this.#tracks = tracks.map((track) => {
        const same = known.find(
          ({ id, language, purpose }) => id === track.id && language === track.language && purpose === track.purpose,
        )
        return setAttributes(same ?? ({} as Track), track)
      })
    })
  }

  /** @internal */
  get session(): number {
    const { view } = this.#link
    if (!view) throw new DOMException('Nothing has been tuned', 'InvalidStateError')
    return view.id
  }

  /** @internal A video view has been given it. A tuner's is playing already. */
  present(): void {}

  get active(): boolean {
    return this.#link.isStreaming
  }

  getTracks(): Track[] {
    return [...this.#tracks]
  }

  getTrackById(id: string): Track | null {
    return this.#tracks.find((track) => track.id === id) ?? null
  }

  getVideoTracks(): Track[] {
    return this.#tracks.filter(({ kind }) => kind === 'video')
  }

  getAudioTracks(): Track[] {
    return this.#tracks.filter(({ kind }) => kind === 'audio')
  }

  getTextTracks(): Track[] {
    return this.#tracks.filter(({ kind }) => kind === 'subtitle')
  }

  /** Hears the stream's DSM-CC events and SCTE 35 cues, in every phase. Returns the function that stops listening. */
  watchTriggerCues(listener: (cue: TVTriggerCue) => unknown): () => void {
    return listenForCues(this.session, listener)
  }

  async selectAudioTrack(track: Track): Promise<void> {
    await core.call('sessions.selectTrack', { session: this.session, track: track.id })
  }

  /** Null turns subtitles off. */
  async selectTextTrack(track: Track | null): Promise<void> {
    await core.call('sessions.selectTrack', { session: this.session, track: track?.id ?? null })
  }
}
