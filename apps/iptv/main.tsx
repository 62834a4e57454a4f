// The built-in IPTV input. The host does the reading, as the files may be far larger than an app's memory.

import { defineInput } from 'yagi:inputs'
import { getIptv, readGuide, readPlaylist } from 'yagi:iptv'

const REFRESH_MS = 12 * 3_600_000

void getIptv().then(({ sources }) =>
  defineInput({
    name: 'IPTV',
    channels: readPlaylist,
    afterSync: readGuide,
    syncEveryMs: sources.playlist ? REFRESH_MS : undefined,
  }),
)
