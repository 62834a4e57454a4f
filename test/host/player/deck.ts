// Players over a real daemon and real indexes, with the part of the core played by hand.

import type { DriverLink } from '../../../runtime/host/drivers/link.ts'
import { Players } from '../../../runtime/host/player/players.ts'
import { TapeIndex } from '../../../runtime/host/tapes/index/tape-index.ts'
import type { Programme } from '../../../runtime/protocol/multiplex.ts'
import type { PlayerHostEvents } from '../../../runtime/protocol/playback.ts'
import { until } from '../../fixtures/until.ts'

type Report = PlayerHostEvents['player.moved']

const player = 1
const route = 1
const decoder = 0

export async function startDeck(link: DriverLink, path: string, ring?: { ringBytes: number; writtenBytes: number }) {
  const call = link.call.bind(link)
  const index = await TapeIndex.open(path, ring)
  const tape = { index, path, ringBytes: ring?.ringBytes, isGrowing: false, release: () => index.close() }
  const players = new Players({
    drivers: { call, on: () => () => {} },
    tapes: { use: () => Promise.resolve(tape) },
    subtitles: { forgetCues() {} },
  })

  async function follow({ pcrPid, tracks }: Programme) {
    const [video, audio] = ['video', 'audio'].map((kind) => tracks.find((track) => track.kind === kind))
    await call('demux.setPids', { route, pids: tracks.map(({ pid }) => pid) })
    await call('decoder.update', { decoder, pcrPid, video, audio })
  }

  const reports: Report[] = []
  players.on('player.moved', (report) => {
    reports.push(report)
    if (report.programme) void follow(report.programme)
  })
  const { extent, programme } = await players.services['player.open']({ player, tape: { kind: 'recording', id: 1 } })
  await call('demux.open', { route, player, pids: [], sink: 'decoder', decoder })
  await follow(programme)

  return {
    tape,
    extent,
    reports,
    async move(speed: number, positionMs?: number) {
      reports.length = 0
      await players.services['player.move']({ player, decoder, speed, positionMs })
      return reports[reports.length - 1]
    },
    reported: (what: string, isIt: (report: Report) => unknown) => until(what, () => reports.find(isIt)),
    async stop() {
      await call('demux.close', { route })
      await call('decoder.stop', { decoder })
      await players.stopAll()
    },
  }
}
