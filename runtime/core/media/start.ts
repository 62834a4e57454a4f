import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import { MEDIA_ACTIONS, type MediaApi, type MediaMetadata } from '../../protocol/media.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import { metadata } from '../home/schemas.ts'
import type { Home } from '../home/start.ts'
import { nearestSpeed } from '../playback/deck.ts'
import type { Screen } from '../viewing/screen.ts'
import { actionOf, carryOut } from './actions.ts'
import { MediaPlayer } from './player.ts'
import { ProgressReporter } from './progress.ts'
import { SOURCE_FIELDS, player, positionMs, volume } from './schemas.ts'
import { Stage } from './stage.ts'

/** Of one app. Beyond it, the one that was loaded longest ago is stopped. */
const MAX_PLAYERS = 16

export function startMedia(basis: Basis, screen: Screen, home: Home): void {
  const { port, clients, api } = basis
  const stage = new Stage(basis, screen)
  /** In the order that they were last loaded. */
  const players = new Set<MediaPlayer>()
  const playersOf = (client: number): MediaPlayer[] => [...players].filter((own) => own.client.client === client)

  function discard(old: MediaPlayer): void {
    players.delete(old)
    old.stop()
  }

  function playerOf(caller: number, id: number): MediaPlayer {
    const own = playersOf(caller)
    const known = own.find((other) => other.id === id)
    if (known) return known
    const client = clients.get(caller)
    if (!client) throw new NamedError('SecurityError', 'The app has ended')
    for (const old of own.slice(0, 1 - MAX_PLAYERS)) discard(old)
    const made = new MediaPlayer(port, stage, client, id)
    made.on('changed', (status) => clients.get(caller) && clients.send(caller, 'media', { player: id, status }))
    players.add(made)
    return made
  }

  /** For the calls that take the picture. */
  function requireScreen({ role }: Client): void {
    if (clients.isStandby) throw new NamedError('InvalidStateError', 'The TV is in standby')
    if (role === 'background') throw new NamedError('InvalidStateError', 'The app is in the background')
    if (clients.interruption.hasScreen) throw new NamedError('InvalidStateError', 'An emergency alert has the screen')
  }

  function play(chosen: MediaPlayer, rate: number): void {
    if (rate === 0) return chosen.pause()
    requireScreen(chosen.client)
    chosen.play(rate)
  }

  async function describe(described: MediaPlayer, about: MediaMetadata | null | undefined): Promise<void> {
    const { client, clip } = described
    described.reportTo(undefined)
    if (!about || client.trust === 'broadcast') return
    await home.admit(client, [about, about.next])
    if (clip === described.clip)
      described.reportTo(new ProgressReporter(port, about, (progress) => home.report(client, progress)))
  }

  clients.on('left', (client) => playersOf(client).forEach(discard))
  // Live TV resumes by itself when an app leaves the screen, but not during a scan.
  clients.on('foreground', () => {
    for (const { client, clip } of players) if (clip && client.role === 'background') stage.release(clip)
  })
  clients.takeLeftKey = (event) => {
    const loaded = [...players].filter(({ clip }) => clip)
    // One that has lost the picture to a channel leaves the keys to that channel.
    const target =
      loaded.find(({ clip }) => clip && stage.shows(clip)) ??
      loaded.findLast(
        ({ client, status }) => client === clients.front && status.interruption !== 'replaced' && status.interruption,
      )
    const action = target && actionOf(event, target.status)
    if (!target || !action) return false
    if (event.isRepeat) return true
    if (target.takenActions.includes(action))
      clients.send(target.client.client, 'mediaAction', { player: target.id, action })
    else carryOut(target, action)
    return true
  }

  const byPlayer = v.object({ player })
  api.serve<MediaApi>({
    'media.load': {
      permission: 'tv',
      schema: v.object({
        player,
        ...SOURCE_FIELDS,
        positionMs: v.optional(positionMs),
        autoplay: v.optional(v.boolean()),
        metadata: v.optional(metadata),
        volume: v.optional(volume),
        isMuted: v.optional(v.boolean()),
      }),
      async run({ player: id, autoplay = true, metadata: about, volume = 1, isMuted = false, ...source }, caller) {
        const loader = playerOf(caller, id)
        const { hosts = [] } = loader.client
        requireScreen(loader.client)
        players.delete(loader)
        players.add(loader)
        loader.setSound({ volume, isMuted })
        const opening = loader.load({
          ...source,
          access: clients.may(caller, 'system') ? 'viewer' : { hosts },
          speed: autoplay ? 1 : 0,
        })
        const { clip } = loader
        const describing = describe(loader, about).catch((error: unknown) => {
          if (clip === loader.clip) port.detach(Promise.resolve().then(() => loader.stop()))
          throw error
        })
        await Promise.all([describing, opening])
      },
    },
    'media.play': {
      permission: 'tv',
      schema: byPlayer,
      run: (params, caller) => play(playerOf(caller, params.player), 1),
    },
    'media.pause': {
      permission: 'tv',
      schema: byPlayer,
      run: (params, caller) => playerOf(caller, params.player).pause(),
    },
    'media.seek': {
      permission: 'tv',
      schema: v.object({ player, positionMs }),
      run: (params, caller) => playerOf(caller, params.player).seek(params.positionMs),
    },
    'media.setRate': {
      permission: 'tv',
      schema: v.object({ player, rate: v.number() }),
      run: (params, caller) => play(playerOf(caller, params.player), nearestSpeed(params.rate)),
    },
    'media.setVolume': {
      permission: 'tv',
      schema: v.object({ player, volume, isMuted: v.boolean() }),
      run: ({ player: id, ...sound }, caller) => playerOf(caller, id).setSound(sound),
    },
    'media.selectTrack': {
      permission: 'tv',
      schema: v.object({ player, kind: v.picklist(['video', 'audio', 'subtitles']), id: v.nullable(v.string()) }),
      run: (params, caller) => playerOf(caller, params.player).selectTrack(params.kind, params.id),
    },
    'media.setMetadata': {
      permission: 'tv',
      schema: v.object({ player, metadata: v.nullable(metadata) }),
      run: (params, caller) => describe(playerOf(caller, params.player), params.metadata),
    },
    'media.stop': {
      permission: 'tv',
      schema: byPlayer,
      run: (params, caller) => playerOf(caller, params.player).stop(),
    },
    'media.takeActions': {
      permission: 'tv',
      schema: v.object({
        player,
        actions: v.pipe(v.array(v.picklist(MEDIA_ACTIONS)), v.maxLength(MEDIA_ACTIONS.length)),
      }),
      run: (params, caller) => void (playerOf(caller, params.player).takenActions = params.actions),
    },
  })
}
