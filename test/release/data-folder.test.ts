import { execFileSync } from 'node:child_process'
import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'
import { APP_ID, KEPT, PIN, boardWith, readContents } from './data-folder/contents.ts'

const NULL_PACKET = Buffer.alloc(188, 0xff).fill(Buffer.from([0x47, 0x1f, 0xff, 0x10]), 0, 4)
/** Nothing is on the air that could put back what the folder had lost. */
const board = boardWith({
  frequencyHz: 858_000_000,
  path: scratchFile('empty.ts', Buffer.concat(Array(100).fill(NULL_PACKET))),
})

const versions = readdirSync(KEPT)
t.ok(versions.includes('0.1.0'))

for (const version of versions)
  await t.test(`the data folder that version ${version} wrote is whole`, async (t) => {
    const dataDir = scratchFolder()
    execFileSync('tar', ['-xzf', join(KEPT, version, 'data.tar.gz'), '--no-same-owner', '-C', dataDir])
    const written = JSON.parse(readFileSync(join(KEPT, version, 'contents.json'), 'utf8'))
    // With `factory` it does not scan the new air by itself, which would drop the channels.
    const tv = await startTv({ board, dataDir, factory: true })
    t.teardown(() => tv.stop())

    // A later version may add fields, but no entries.
    const found = await readContents(tv)
    t.hasStrict(found, written)
    const counts = (contents: object) => Object.values(contents).map((part) => [part].flat(2).length)
    t.same(counts(found), counts(written))

    await tv.launch(APP_ID)
    t.same(await tv.screen.text(), ['Note: kept'], 'the app runs, with its storage')

    const recording = found.recordings.find(({ state }) => state === 'stopped')?.id ?? 0
    t.has(await tv.call('playback.play', { recording, positionMs: 0 }), { recording })
    const hasPicture = async () => (await tv.callDrivers('decoder.status', { decoder: 0 })).pts
    await t.resolves(until('the recording shows a picture', hasPicture))

    await t.resolves(tv.call('parental.setControlled', { pin: PIN, isControlled: true }), 'the PIN is taken')
    await t.rejects(tv.call('parental.setControlled', { pin: '0000', isControlled: false }), {
      name: 'InvalidAccessError',
    })
  })
