// A built multiplex as a loop of transport packets, made of the demo's clips.

import { demoClip } from '../demo/clips.ts'
import { NETWORK } from '../demo/line-up.ts'
import { multiplex, type RepeatedTable, type Service } from '../generator/multiplex.ts'
import type { CheckedService } from './checks.ts'

const VIDEO_CLIPS = { h264: 'one.h264', hevc: 'wild.hevc', mpeg2: 'gold.m2v' }
/** Not the demo's, so that both can be on one air. */
export const NETWORK_ID = NETWORK.id + 1

export type StreamService = Omit<CheckedService, 'programmes'>

function serviceOf({ number, name, video, audio, isScrambled }: StreamService): Service {
  const streams = [
    ...(video ? [{ clip: demoClip(VIDEO_CLIPS[video]) }] : []),
    ...audio.map(({ codec, language }) => ({ clip: demoClip(`tune.${codec}`), language })),
  ]
  if (!streams.length) throw new RangeError(`Service ${number} needs video or audio`)
  const scrambling = isScrambled ? {} : undefined
  return { serviceId: number, number, name, hasPresentFollowing: true, hasSchedule: true, streams, scrambling }
}

export function buildStream(
  { transportStreamId, services }: { transportStreamId: number; services: StreamService[] },
  version: number,
  tables: RepeatedTable[] = [],
): Buffer {
  return multiplex({
    transportStreamId,
    originalNetworkId: NETWORK_ID,
    services: services.map(serviceOf),
    version,
    tables,
  })
}
