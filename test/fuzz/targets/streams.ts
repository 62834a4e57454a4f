// What a stream from the network brings: manifests, subtitles and datagrams.

import { RtpOrder } from '../../../runtime/host/media/datagrams.ts'
import { StreamError } from '../../../runtime/host/media/faults.ts'
import type { Fetcher } from '../../../runtime/host/media/fetcher.ts'
import { findPackets, wholePackets } from '../../../runtime/host/media/packets.ts'
import { readHls } from '../../../runtime/host/media/segmented/hls.ts'
import { layOut, parseWebVtt } from '../../../runtime/host/media/webvtt.ts'
import { damageBytes, damageText } from '../mutate.ts'
import { arriving, joinRecords, recordsOf, refusing, type Target } from '../target.ts'

const BASE = 'http://tv.test/live/index'
const isStreamError = (error: unknown) => error instanceof StreamError

const SUBTITLES = `WEBVTT
X-TIMESTAMP-MAP=MPEGTS:900000,LOCAL:00:00:00.000

NOTE a remark

one
00:01.000 --> 00:04.000 line:90% align:center
<v Ann><i.loud>Hello</i> &amp; &#233; &#x41;
and <00:02.000>more

01:00:05,000 --> 01:00:09,000
Goodbye
`

export const webVtt = (): Target => ({
  make: (random) => damageText(random, [SUBTITLES]),
  run: refusing((input) => layOut(parseWebVtt(input)).lines.length, isStreamError),
})

/** Whatever the manifest asks for is answered with the manifest itself, and nothing is fetched. */
function manifest(read: typeof readHls, samples: string[]): Target {
  return {
    make: (random) => damageText(random, samples),
    run: refusing(async (bytes) => {
      const fetcher = { read: async (url: string) => ({ url, bytes }) } as unknown as Fetcher
      const { variants, sounds } = read(fetcher, BASE, bytes)
      for (const { list } of [...variants.slice(0, 2), ...sounds.slice(0, 2)])
        await list?.(new AbortController().signal)
      return variants.length
    }, isStreamError),
  }
}

const PLAYLISTS = [
  `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="English",LANGUAGE="en",DEFAULT=YES,URI="en.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=800000,RESOLUTION=640x360,CODECS="avc1.4d401e,mp4a.40.2",AUDIO="a"
http://tv.test:80/low.m3u8
#EXT-X-ENDLIST
`,
  `#EXTM3U
#EXT-X-VERSION:7
#EXT-X-TARGETDURATION:6
#EXT-X-MEDIA-SEQUENCE:10
#EXT-X-MAP:URI="init.mp4",BYTERANGE="700@0"
#EXT-X-KEY:METHOD=AES-128,URI="//tv.test/key"
#EXT-X-PROGRAM-DATE-TIME:2025-01-31T20:30:00Z
#EXTINF:6.0,
#EXT-X-BYTERANGE:1000@700
one.m4s
#EXT-X-DISCONTINUITY
#EXT-X-KEY:METHOD=AES-128,URI="key",IV=0x000102030405060708090a0b0c0d0e0f
#EXTINF:5.5,
http://tv.test/two.m4s
`,
]

export const hls = (): Target => manifest(readHls, PLAYLISTS)

const mpd = (attributes: string, segments: string) => `<?xml version="1.0"?>
<MPD xmlns="urn:mpeg:dash:schema:mpd:2011" ${attributes}>
<BaseURL>http://tv.test/media/</BaseURL>
<Period start="PT0S"><AdaptationSet mimeType="video/mp4" lang="en">
${segments}
<Representation id="v" bandwidth="800000" width="640" height="360" codecs="avc1.4d401e"/>
</AdaptationSet></Period>
</MPD>`
const STATIC = 'type="static" mediaPresentationDuration="PT30S"'
const LIVE = 'type="dynamic" availabilityStartTime="2025-01-01T00:00:00Z" minimumUpdatePeriod="PT2S"'
const NUMBERED =
  '<SegmentTemplate timescale="1000" duration="2000" startNumber="1" initialization="$RepresentationID$.mp4" media="$Number%05d$.m4s"/>'
const TIMED =
  '<SegmentTemplate timescale="90" media="$Time$.m4s"><SegmentTimeline>\n<S t="0" d="180" r="3"/>\n<S d="90" r="-1"/>\n</SegmentTimeline></SegmentTemplate>'
const LISTED =
  '<SegmentList duration="15"><Initialization sourceURL="i.mp4" range="0-99"/>\n<SegmentURL media="1.m4s" mediaRange="100-199"/>\n<SegmentURL media="2.m4s"/></SegmentList>'

export async function dash(): Promise<Target> {
  const { readDash } = await import('../../../runtime/host/media/segmented/dash.ts')
  // Its XML library tells the console of each flaw, which would bury a finding.
  console.warn = console.error = () => {}
  return manifest(readDash, [mpd(LIVE, NUMBERED), ...[NUMBERED, TIMED, LISTED].map((kind) => mpd(STATIC, kind))])
}

export const rtp = (): Target => ({
  make: (random) =>
    joinRecords(
      random.some(40, (index) => {
        const header = [random.pick([0x80, 0x80, 0x91, 0xa0]), 33, 0xff, 0xf0 + index + random.below(3)]
        const datagram = Buffer.concat([Buffer.from(header), Buffer.alloc(8), Buffer.alloc(2 * 188, 0x47)])
        return random.oneIn(2) ? datagram : damageBytes(random, datagram)
      }),
    ),
  async run(input) {
    const order = new RtpOrder()
    const stream = Buffer.concat([...recordsOf(input)].flatMap((datagram) => order.take(datagram)))
    for await (const packets of wholePackets(arriving(stream)))
      if (packets.length % 188) throw new Error('A packet is not whole')
    return findPackets(stream) >= 0
  },
})
