// How a playlist or a manifest is recognised, and what it can make the TV fetch. Both servers are this test's own.

import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, test } from 'node:test'
import { parseWebVtt } from '../../../runtime/host/media/webvtt.ts'
import { openSource } from '../../../runtime/host/media/source.ts'
import { startSite } from './site.ts'

const [site, undeclared] = [await startSite(), await startSite()]
after(() => [site, undeclared].forEach((one) => one.stop()))
site.ffmpeg('-f lavfi -i testsrc2=size=64x64:duration=1 -preset ultrafast a.ts')
site.ffmpeg('-i a.ts -c copy a.mp4')

async function readThrough(url: string): Promise<number> {
  const life = new AbortController()
  try {
    const patience = { silenceMs: 20_000, retryDelaysMs: [] }
    const { presentation, fetcher } = await openSource({ url, access: { hosts: [site.host] } }, life.signal, patience)
    let size = 0
    for await (const chunk of (await presentation.read(0, life.signal)).chunks) size += chunk.length
    for (const { url } of presentation.subtitles ?? [])
      parseWebVtt((await fetcher.read(url, life.signal, 1024, 'subtitle file')).bytes)
    return size
  } finally {
    life.abort()
  }
}

function served(text: string): string {
  writeFileSync(join(site.folder, 'list'), text)
  return site.url('list')
}

const media = (segment: string, tag = '') =>
  `#EXTM3U\n#EXT-X-TARGETDURATION:1\n${tag}\n#EXTINF:1,\n${segment}\n#EXT-X-ENDLIST\n`
const set = (type: string, inner: string) =>
  `<AdaptationSet mimeType="${type}"><Representation id="a">${inner}</Representation></AdaptationSet>`
const mpd = (...sets: string[]) =>
  `<MPD type="static" mediaPresentationDuration="PT1S"><Period>${sets.join('')}</Period></MPD>`
const base = (url: string) => `<BaseURL>${url}</BaseURL>`
writeFileSync(join(site.folder, 'a.m3u8'), media('a.ts'))

const PLACES: Record<string, (url: string) => string> = {
  'an HLS segment': (url) => media(url),
  'an HLS key': (url) => media('a.ts', `#EXT-X-KEY:METHOD=AES-128,URI="${url}"`),
  'an HLS initialisation segment': (url) => media('a.ts', `#EXT-X-MAP:URI="${url}"`),
  'an HLS variant': (url) => `#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n${url}\n`,
  'an HLS sound rendition': (url) =>
    `#EXTM3U\n#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="a",URI="${url}"\n#EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"\na.m3u8\n`,
  'a DASH file': (url) => mpd(set('video/mp4', base(url))),
  'a DASH segment': (url) => mpd(set('video/mp4', `<SegmentTemplate duration="1" media="${url}"/>`)),
  'a DASH subtitle file': (url) => mpd(set('video/mp4', base('a.mp4')), set('text/vtt', base(url))),
  'a redirect': (location) => {
    site.routes.set('/moved', (_, response) => response.writeHead(302, { location }).end())
    return media('moved')
  },
}

test('a playlist that keeps to the declared hosts is read', async () => {
  assert.equal(await readThrough(served(media(site.url('a.ts')))), site.read('a.ts').length)
})

test('a playlist is not taken for packets when it has a G every 188 bytes', async () => {
  const entry = '#EXT-X-PROGRAM-DATE-TIME:2025-01-31T20:30:00.000Z\n#EXTINF:1,'.padEnd(88, 'x') + '\na.ts\n'
  const url = served(`#EXTM3U\n#EXT-X-TARGETDURATION:1\n${entry.repeat(12)}#EXT-X-ENDLIST\n`)
  assert.equal(await readThrough(url), 12 * site.read('a.ts').length)
})

test('a playlist with a byte order mark is known, wherever its accents lie', async () => {
  for (const shift of ['', 'x']) {
    const url = served(`\ufeff${media('a.ts', `# ${shift}${'é'.repeat(600)}`)}`)
    assert.equal(await readThrough(url), site.read('a.ts').length)
  }
})

for (const [place, listOf] of Object.entries(PLACES))
  test(`${place} leads neither to a local file nor to an undeclared host`, async () => {
    for (const url of [`file://${site.folder}/a.ts`, undeclared.url('a.ts')])
      await assert.rejects(readThrough(served(listOf(url))), { name: 'SecurityError' }, url)
    assert.deepEqual(undeclared.requests, [])
  })

test("FFmpeg's own lists of files are not followed", async () => {
  await assert.rejects(
    readThrough(served(`ffconcat version 1.0\nfile ${site.folder}/a.ts\n`)),
    /'concat' cannot be played/,
  )
})
