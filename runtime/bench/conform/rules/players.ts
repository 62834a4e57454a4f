import type { PlayerStatus } from '../../../protocol/drivers.ts'
import { has, same, type Rules } from '../rule.ts'
import { PACKET_BYTES, saveStream } from '../stream.ts'
import { freshNumber, type Trial } from '../trial.ts'
import { decodes, load } from '../viewing.ts'

const STRETCH_BYTES = 20 * PACKET_BYTES

function stops(trial: Trial, player: number): Promise<PlayerStatus> {
  return trial.until('the player stops', async () => {
    const status = await trial.call('player.status', { player })
    return status.state !== 'playing' && status
  })
}

export const PLAYERS: Rules = {
  async 'a player sends the stretch that is sought, and goes on when that is extended'(trial) {
    const player = await load(trial, { path: saveStream(trial).path })
    await trial.call('player.seek', { player, offset: STRETCH_BYTES, end: 2 * STRETCH_BYTES })
    has('the status', await stops(trial, player), { state: 'ended', offset: 2 * STRETCH_BYTES })
    await trial.call('player.extend', { player, end: 3 * STRETCH_BYTES })
    has('the status once extended', await stops(trial, player), { state: 'ended', offset: 3 * STRETCH_BYTES })
  },

  async 'offsets in a ring may pass 32 bits, and a paused decoder shows the key frame of a seek'(trial) {
    const { path, bytes } = saveStream(trial)
    const player = await load(trial, { path, ringBytes: bytes })
    await trial.call('decoder.pause', { decoder: 0 })
    const offset = 2 ** 20 * bytes
    await trial.call('player.seek', { player, offset, end: offset + bytes })
    const status = await decodes(trial, 'a picture is decoded', ({ pictures }) => pictures > 0)
    has('the decoder', status, { pictures: 1 })
    same('the round', Math.floor(((await trial.call('player.status', { player })).offset - 1) / bytes), 2 ** 20)
  },

  async 'a file that is missing, or shorter than promised, fails'(trial) {
    const { path, bytes } = saveStream(trial)
    const short = await load(trial, { path })
    await trial.call('player.seek', { player: short, offset: bytes - STRETCH_BYTES, end: 2 * bytes })
    has('the status of a short file', await stops(trial, short), { state: 'failed', offset: bytes })
    const missing = await load(trial, { path: trial.freshPath() })
    await trial.call('player.seek', { player: missing, offset: 0, end: PACKET_BYTES })
    has('the status of a missing file', await stops(trial, missing), { state: 'failed' })
  },

  async 'wrong calls to a player are refused by name, and an unloaded one is gone'(trial) {
    const [player, path] = [freshNumber(), '/dev/null']
    trial.callAtEnd('player.unload', { player })
    await trial.refuses('player.load', { player, path, ringBytes: 100 }, 'invalidArgument')
    await trial.call('player.load', { player, path })
    await trial.refuses('player.load', { player, path }, 'busy')
    await trial.refuses('player.seek', { player, offset: PACKET_BYTES, end: 0 }, 'invalidArgument')
    await trial.call('player.unload', { player })
    await trial.refuses('demux.open', { route: freshNumber(), player, pids: [], sink: 'host' }, 'notFound')
  },
}
