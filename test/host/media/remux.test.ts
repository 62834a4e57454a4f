import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { Remuxer, warmRemuxer, type RemuxSource } from '../../../runtime/host/media/remux/remuxer.ts'
import { feedOf, fileOf, makeFiles, probe, readAll } from './remux-files.ts'

const KEY = '00112233445566778899aabbccddeeff'
const FRAGMENTS = '-c copy -movflags frag_keyframe+empty_moov+default_base_moof'
const folder = t.testdir()
const bytesOf = makeFiles(folder, {
  'front.mp4': '-map 0 -c copy -movflags faststart',
  'video.mp4': `-map 0:v ${FRAGMENTS}`,
  'audio.mp4': `-map 0:1 ${FRAGMENTS}`,
  'audio.aac': '-map 0:1 -c copy',
  'audio.flac': '-map 0:1 -t 1.2',
  'vp8.webm': '-an -t 0.1 -c:v libvpx',
  'locked.mp4': `-t 1 -c copy -encryption_scheme cenc-aes-ctr -encryption_key ${KEY} -encryption_kid ${KEY}`,
})
const master = bytesOf('master.mp4')

async function open(...sources: RemuxSource[]): Promise<Remuxer> {
  const remuxer = await Remuxer.open(sources)
  t.teardown(remuxer.close)
  return remuxer
}

t.test('an MP4 with its index at the end gives every frame and language, however its bytes arrive', async (t) => {
  warmRemuxer()
  const remuxer = await open(fileOf(master))
  t.match(remuxer.media, { durationMs: 6000, tracks: [{ codec: 'h264' }, { language: 'eng' }, { language: 'fra' }] })
  const stream = await readAll(remuxer)
  t.match(probe(stream), [{ frames: 150, startMs: 0 }, { language: 'eng' }, { language: 'fra' }])
  t.ok(stream.equals(await readAll(await open(fileOf(master, 1000)))))
})

t.test('a seek goes to the key frame before its time, in the middle of the stream or after its end', async (t) => {
  const remuxer = await open(fileOf(master, 5000))
  await remuxer.read()
  t.equal(await remuxer.seek(3900), 2000)
  t.match(probe(await readAll(remuxer))[0], { frames: 100, startMs: 2000 })
  t.same([await remuxer.seek(1e9), await remuxer.seek(-5)], [4000, 0])
})

t.test('separate feeds of picture and sound are merged, each at its offset', async (t) => {
  const remuxer = await open(
    { ...feedOf(bytesOf('audio.mp4')), offsetMs: 60_000, language: 'deu' },
    { ...feedOf(bytesOf('video.mp4')), offsetMs: 59_920 },
  )
  t.match(probe(await readAll(remuxer)), [
    { codec: 'h264', frames: 150, startMs: 60_000 },
    { codec: 'aac', language: 'deu', startMs: 60_000 },
  ])
})

t.test('sound from well before the first picture is left out', async (t) => {
  const remuxer = await open({ ...feedOf(bytesOf('video.mp4')), offsetMs: 3000 }, feedOf(bytesOf('audio.mp4')))
  const [picture, sound] = probe(await readAll(remuxer))
  t.ok(Math.abs(picture.startMs - sound.startMs) <= 200, `they start at ${picture.startMs} and ${sound.startMs}`)
})

t.test('packed audio starts at the time in its ID3 tag, and loses no frame at the next tag', async (t) => {
  const owner = Buffer.from('com.apple.streaming.transportStreamTimestamp\0').toString('hex')
  const tag = Buffer.from(`4944330400000000003f50524956000000350000${owner}00000000005265c0`, 'hex')
  const sound = bytesOf('audio.aac')
  const [once] = probe(await readAll(await open(feedOf(sound))))
  t.match(probe(await readAll(await open(feedOf(tag, sound, tag, sound)))), [
    { startMs: 60_000, frames: 2 * (once?.frames ?? 0) },
  ])
})

t.test('one remuxer carries on the continuity counters of another', async (t) => {
  const first = await open(feedOf(bytesOf('video.mp4')))
  const before = await readAll(first)
  const joined = Buffer.concat([before, await readAll(await Remuxer.open([fileOf(master)], { follows: first }))])
  const counters: number[] = []
  for (let at = 0; at < joined.length; at += 188)
    if ((joined.readUInt32BE(at) & 0x1fff10) === 0x010010) counters.push(joined.readUInt8(at + 3) & 0xf)
  t.ok(counters.length > 300 && counters.every((counter, index) => counter === index % 16))
})

t.test('sound that a transport stream cannot carry is encoded again, to its end', async (t) => {
  t.match(probe(await readAll(await open(fileOf(bytesOf('audio.flac'))))), [{ codec: 'mp2', frames: 50 }])
})

t.test('what cannot be played is refused by name', async (t) => {
  await t.rejects(open(fileOf(bytesOf('vp8.webm'))), { kind: 'codec', message: /'vp8'/ })
  await t.rejects(open(fileOf(bytesOf('locked.mp4'))), { kind: 'encrypted' })
  await t.rejects(open(fileOf(Buffer.from('<html>Not found</html>'))), { kind: 'format', message: /not a known/ })
})

t.test('a file that is cut short plays as far as it goes, and then says so', async (t) => {
  const front = bytesOf('front.mp4')
  const blocks: Buffer[] = []
  await t.rejects(readAll(await open(fileOf(front.subarray(0, -9000))), blocks), { message: /cut short/ })
  t.ok((probe(Buffer.concat(blocks))[0]?.frames ?? 0) > 100)
})

t.test('a file that names another opens nothing, and the program has no descriptor to open one with', async (t) => {
  const list = `ffconcat version 1.0\nfile ${join(folder, 'master.mp4')}\n`
  await t.rejects(open(fileOf(Buffer.from(list))), { kind: 'format', message: /'concat'/ })
  const { pid } = await open(fileOf(master))
  t.match(readFileSync(`/proc/${pid}/limits`, 'utf8'), /Max open files +0 +0 /)
})

t.test('a crash or a hang fails that stream alone', async (t) => {
  const [crashing, sound] = await Promise.all([open(fileOf(master)), open(fileOf(master))])
  process.kill(crashing.pid ?? NaN, 'SIGSEGV')
  await t.rejects(crashing.read(), { kind: 'crashed', message: /crashed/ })
  const hanging = await open(fileOf(master))
  process.kill(hanging.pid ?? NaN, 'SIGSTOP')
  const realSetTimeout = setTimeout
  const restore = t.capture(globalThis, 'setTimeout', ((expire: () => void) => realSetTimeout(expire)) as never).restore
  await t.rejects(hanging.read(), { kind: 'crashed', message: /hung/ })
  restore()
  t.ok(await sound.read())
})

t.test("a source's failure comes back as it is, and closing does not wait for a source", async (t) => {
  const failure = new Error('The server has gone')
  t.equal(await open({ read: () => Promise.reject(failure) }).catch((error: unknown) => error), failure)
  const closing = new AbortController()
  const silent = { read: () => new Promise<Uint8Array>(() => closing.abort()) }
  await t.rejects(Remuxer.open([silent], { signal: closing.signal }), { kind: 'closed' })
})
