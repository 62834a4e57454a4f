// Streams over a real daemon, with the part of the core played by hand.

import { join } from 'node:path'
import { startDaemon } from '../../../runtime/host/drivers/daemon.ts'
import { DriverLink } from '../../../runtime/host/drivers/link.ts'
import { Streams, type StreamsParts } from '../../../runtime/host/media/streams.ts'
import { textOf } from '../../../runtime/host/subtitles/cues.ts'
import { Tapes } from '../../../runtime/host/tapes/tapes.ts'
import type { ParamsOf } from '../../../runtime/protocol/calls.ts'
import type { Programme } from '../../../runtime/protocol/multiplex.ts'
import type { StreamReport, StreamServices } from '../../../runtime/protocol/streams.ts'
import type { Tape } from '../../../runtime/protocol/tapes.ts'
import { BOARD } from '../../drivers/rig.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

const player = 1
const route = 1
const decoder = 0

export async function startScreen(options: Pick<StreamsParts, 'patience' | 'ringBytes'> = {}) {
  const folder = scratchFolder()
  const daemon = await startDaemon(BOARD)
  const link = new DriverLink(daemon.address)
  const call = link.call.bind(link)
  const drivers = { call, on: () => () => {} }
  const places = { pathOf: ({ kind, id }: Tape) => join(folder, `${kind}${id}.ts`), reserveBytes: 0, bufferBytes: 0 }
  const tapes = new Tapes({ drivers, places })
  const reports: StreamReport[] = []
  const subtitles: string[] = []
  const streams = new Streams({
    ...options,
    drivers,
    places,
    tapes,
    subtitles: { forgetCues() {} },
    compositor: {
      showSubtitle: (cue) => subtitles.push(cue?.type === 'textCue' ? cue.lines.map(textOf).join('|') : ''),
    },
  })
  const { services } = streams

  async function follow({ pcrPid, tracks }: Programme) {
    const [video, audio] = ['video', 'audio'].map((kind) => tracks.find((track) => track.kind === kind))
    await call('demux.setPids', { route, pids: tracks.map(({ pid }) => pid) })
    await call('decoder.update', { decoder, pcrPid, video, audio })
  }
  streams.on('stream.moved', (report) => {
    reports.push(report)
    if (report.programme) void follow(report.programme)
  })

  async function close() {
    await call('demux.close', { route }).catch(() => {})
    await call('decoder.stop', { decoder })
    await streams.stopAll()
  }
  async function move(speed: number, positionMs?: number) {
    reports.length = 0
    await services['stream.move']({ player, decoder, speed, positionMs })
  }

  return {
    folder,
    streams,
    tapes,
    reports,
    subtitles,
    move,
    close,
    async play(url: string, more: Partial<ParamsOf<StreamServices['stream.open']>> = {}) {
      await close()
      const opened = await services['stream.open']({ player, url, access: 'viewer', ...more })
      await call('demux.open', { route, player, pids: [], sink: 'decoder', decoder })
      await follow(opened.programme)
      await move(1)
      return opened
    },
    select: async (kind: 'video' | 'audio' | 'subtitles', id: string | null) =>
      services['stream.selectTrack']({ player, kind, id }),
    status: () => call('decoder.status', { decoder }),
    reported: (what: string, isIt: (report: StreamReport) => unknown) => until(what, () => reports.find(isIt)),
    async stop() {
      await close()
      await daemon.stop()
    },
  }
}
