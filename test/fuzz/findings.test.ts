// What fuzzing has found, each at its smallest.

import t from 'tap'
import { decodeMessage, encodeFrame } from '../../runtime/host/cast/frames.ts'
import type { Fetcher } from '../../runtime/host/media/fetcher.ts'
import { readDash } from '../../runtime/host/media/segmented/dash.ts'
import { readHls } from '../../runtime/host/media/segmented/hls.ts'
import { parseUrl } from '../../runtime/host/network/urls.ts'

async function segmentsIn(read: typeof readHls, text: string) {
  const { variants } = read({} as Fetcher, 'http://tv.test/index', Buffer.from(text))
  return variants[0]?.list?.(new AbortController().signal)
}

const hls = (...lines: string[]) => segmentsIn(readHls, ['#EXTM3U', ...lines, '#EXT-X-ENDLIST'].join('\n'))
const refusal = (message: RegExp) => ({ kind: 'format', message })

t.test('a broken HLS playlist is refused with its cause', async (t) => {
  await t.rejects(hls('#EXT-X-MEDIA:TYPE'), refusal(/^Line 2 of the playlist is not well formed/))
  await t.rejects(hls('#EXTINF:6,', 'http://['), refusal(/an address that is not a URL/))
  await t.rejects(
    hls('#EXT-X-MEDIA-SEQUENCE:-1', '#EXT-X-KEY:METHOD=AES-128,URI="key"', '#EXTINF:6,', 'one.ts'),
    refusal(/media sequence number is negative or too large/),
  )
})

t.test('an HLS variant without attributes is still a variant', async (t) => {
  const playlist = '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nlow.m3u8\nhigh.m3u8\n'
  const { variants } = readHls({} as Fetcher, 'http://tv.test/', Buffer.from(playlist))
  t.match(variants, [{ bitsPerSecond: 1 }, { id: 'video-1' }])
})

function dash(segments: string) {
  const set = `<AdaptationSet mimeType="video/mp4">${segments}<Representation id="v"/></AdaptationSet>`
  return segmentsIn(readDash, `<MPD mediaPresentationDuration="PT1000S"><Period>${set}</Period></MPD>`)
}

t.test('a DASH list of segments without their times is refused with its cause', async (t) => {
  await t.rejects(dash('<SegmentList><SegmentURL media="1.m4s"/></SegmentList>'), refusal(/where or when its segments/))
})

t.test('a short DASH manifest cannot fill the memory with addresses', async (t) => {
  const template = (width: number) => `<SegmentTemplate duration="2" media="$Number%0${width}d$.m4s"/>`
  t.equal((await dash(template(5)))?.segments.at(-1)?.url, 'http://tv.test/00500.m4s')
  await t.rejects(dash(template(100_000_000)), refusal(/addresses come to over 64 MB/))
  const base = `<BaseURL>http://tv.test/${'a'.repeat(200_000)}/</BaseURL>`
  await t.rejects(dash(base + template(5)), refusal(/addresses come to over 64 MB/))
})

t.test('a DASH manifest of broken tags is refused before it is parsed', async (t) => {
  for (const tag of ['<SegmentTemplate ', '<SegmentTimeline></S>', '<Period start=a/</BaseURL>', '<!--', '<a b="c'])
    await t.rejects(dash(`\n${tag.repeat(11_000)}`), refusal(/^Line 2 of the DASH manifest is not well formed/), tag)
})

t.test('a DASH manifest of deeply nested elements is refused before it is parsed', async (t) => {
  await t.rejects(dash('<SegmentTimeline>'.repeat(11_000)), refusal(/nested over 64 deep/))
  const flat = '<Role value="a>b"/><Label>a</Label><!-- <a> --><Label><![CDATA[<a>]]></Label>'.repeat(100)
  t.equal((await dash(`${flat}<SegmentTemplate duration="2" media="$Number$.m4s"/>`))?.segments.length, 500)
})

t.test('a host name in Latin-1 is read alike however often it comes', async (t) => {
  const hosts = new Set<string | undefined>()
  for (let count = 0; count < 100_000; count++) hosts.add(parseUrl('http://münchen.test/')?.host)
  t.same([...hosts], ['xn--mnchen-3ya.test'])
})

t.test('a broken Cast frame is refused with its cause', async (t) => {
  const body = encodeFrame({ source: 'a', destination: 'b', namespace: 'c', payload: 'text' }).subarray(4)
  t.throws(() => decodeMessage(body.subarray(0, -1)), /^A frame is not a CastMessage/)
  t.throws(() => decodeMessage(body.fill(0xff, body.length - 1)), /^A text payload is not UTF-8/)
})
