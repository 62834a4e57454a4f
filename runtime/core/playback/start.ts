import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { PlaybackApi, PlaybackView } from '../../protocol/playback.ts'
import type { Basis } from '../basis.ts'
import type { Guide } from '../guide/guide.ts'
import type { Library } from '../library/library.ts'
import type { Power } from '../power/power.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Session } from '../viewing/session.ts'
import { nearestSpeed, type Deck } from './deck.ts'
import { Playback } from './playback.ts'

const session = v.number()
const positionMs = v.number()

/** Comes before anything that tunes, so that the first channel has its buffer. */
export function startPlayback(basis: Basis, screen: Screen, guide: Guide, library: Library, power: Power): Playback {
  const { clients, api } = basis
  const playback = new Playback(basis, screen, guide.clock, library, power)

  /** A recording's controls are only for those who may see it. */
  function getSession(client: number, id: number): Session {
    const found = screen.getSession(client, id)
    const { recording } = found.view
    if (recording !== undefined) library.findFor(client, recording)
    return found
  }

  async function control(client: number, id: number, act: (deck: Deck) => void): Promise<PlaybackView> {
    const controlled = getSession(client, id)
    const deck = playback.deckOf(controlled)
    if (!deck) throw new NamedError('InvalidStateError', 'Time-shift is unavailable: no channel is playing')
    await deck.ready()
    if (deck !== playback.deckOf(controlled) || (controlled === screen.session && clients.interruption.hasScreen))
      throw new NamedError('AbortError', 'The session has gone on to something else')
    act(deck)
    return playback.viewOf(controlled)
  }

  api.serve<PlaybackApi>({
    'playback.play': {
      permission: 'record',
      schema: v.object({
        recording: v.number(),
        session: v.optional(session),
        positionMs: v.optional(positionMs),
        outlastsApp: v.optional(v.boolean()),
      }),
      async run(params, client) {
        if (!clients.may(client, 'tv')) throw new NamedError('SecurityError', "The app lacks the permission 'tv'")
        const recording = library.findFor(client, params.recording)
        const shown = screen.getSession(client, params.session)
        const isHandedOver = params.outlastsApp === true && clients.may(client, 'system')
        const outlastsApps = isHandedOver || clients.get(client)?.role !== 'foreground'
        await playback.play(shown, recording, params.positionMs ?? recording.resumeMs, outlastsApps)
        return playback.viewOf(shown)
      },
    },
    'playback.get': {
      permission: 'tv',
      schema: v.object({ session }),
      run: (params, client) => playback.viewOf(getSession(client, params.session)),
    },
    'playback.setSpeed': {
      permission: 'tv',
      schema: v.object({ session, speed: v.union([v.number(), v.picklist(['start', 'end'])]) }),
      run: ({ session: id, speed }, client) =>
        control(client, id, (deck) =>
          typeof speed === 'number' ? deck.setSpeed(nearestSpeed(speed)) : deck.jumpTo(speed),
        ),
    },
    'playback.seek': {
      permission: 'tv',
      schema: v.object({ session, positionMs }),
      run: (params, client) => control(client, params.session, (deck) => deck.seek(params.positionMs)),
    },
    'playback.pause': {
      permission: 'tv',
      schema: v.object({ session }),
      run: (params, client) => control(client, params.session, (deck) => deck.setSpeed(0)),
    },
    'playback.resume': {
      permission: 'tv',
      schema: v.object({ session }),
      run: (params, client) => control(client, params.session, (deck) => deck.setSpeed(deck.resumeSpeed)),
    },
  })
  return playback
}
