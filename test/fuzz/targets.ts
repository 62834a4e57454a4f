// Each is loaded only when it is wanted.

import type { Target } from './target.ts'

const broadcast = () => import('./targets/broadcast.ts')
const drivers = () => import('./targets/drivers.ts')
const files = () => import('./targets/files.ts')
const lists = () => import('./targets/lists.ts')
const messages = () => import('./targets/messages.ts')
const senders = () => import('./targets/senders.ts')
const streams = () => import('./targets/streams.ts')

/** `folder` is the target's own, for the files that it needs. */
export const TARGETS: Record<string, (folder: string) => Promise<Target>> = {
  packets: async () => (await broadcast()).packets(),
  tables: async () => (await broadcast()).tables(),
  text: async () => (await broadcast()).text(),
  subtitles: async () => (await broadcast()).subtitles(),
  carousel: async () => (await broadcast()).carousel(),
  'c-rpc': async (folder) => (await drivers()).rpc(folder),
  'c-packets': async (folder) => (await drivers()).packets(folder),
  'c-ci': async (folder) => (await drivers()).ci(folder),
  'ci-session': async () => (await messages()).ciSession(),
  cast: async () => (await messages()).cast(),
  'cast-media': async () => (await senders()).castMedia(),
  dial: async () => (await senders()).dial(),
  m3u: async () => (await lists()).m3u(),
  xmltv: async () => (await lists()).xmltv(),
  'scan-table': async (folder) => (await lists()).scanTable(folder),
  webvtt: async () => (await streams()).webVtt(),
  hls: async () => (await streams()).hls(),
  dash: async () => (await streams()).dash(),
  rtp: async () => (await streams()).rtp(),
  package: async () => (await files()).appPackage(),
  'tape-index': async (folder) => (await files()).tapeIndex(folder),
  'image-header': async () => (await files()).imageHeader(),
  profile: async (folder) => (await files()).profile(folder),
  trace: async (folder) => (await files()).trace(folder),
}
