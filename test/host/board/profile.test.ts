import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import t from 'tap'
import { loadBoard } from '../../../runtime/host/board/profile.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { DEFAULT_PRIORITIES } from '../../../runtime/protocol/resources.ts'
import { scratchFile } from '../../fixtures/scratch.ts'

const desktop = JSON.parse(readFileSync(projectPath('board/profiles/desktop.json'), 'utf8'))
const load = (changes: object) => loadBoard(scratchFile('board.json', JSON.stringify({ ...desktop, ...changes })))

t.test('a profile reads the same however it was saved', async (t) => {
  const text = JSON.stringify({ ...desktop, name: 'Télé – 1' }, null, 2).replaceAll('\n', '\r\n')
  const savings = {
    'UTF-8 with a BOM': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE without a BOM': Buffer.from(text, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(text.replace('–', '\x96'), 'latin1'),
  }
  for (const [how, bytes] of Object.entries(savings))
    t.equal(loadBoard(scratchFile('saved.json', bytes)).name, 'Télé – 1', how)
})

t.test('letter case and stray spaces do not matter', async (t) => {
  t.match(load({ country: ' gb ', tuners: [{ deliverySystems: [' DVB-T2'] }] }), {
    country: /^GB$/,
    tuners: [{ deliverySystems: [/^dvb-t2$/] }],
  })
  t.equal(loadBoard(' Desktop').name, 'desktop')
})

t.test("paths are taken from the profile's folder", async (t) => {
  const board = load({
    storage: { folder: 'data' },
    air: [{ deliverySystem: 'dvb-t', frequencyHz: 474e6, path: 'a.ts' }],
  })
  t.equal(board.air[0].path, join(dirname(board.storage.folder), 'a.ts'))
  t.equal(dirname(board.storage.folder), dirname(scratchFile('beside', '')))
})

t.test('a wrong profile is refused, naming the setting', async (t) => {
  t.throws(() => load({ decoders: 0 }), /decoders must be a whole number from 1 to 4/)
  t.throws(() => load({ display: undefined }), /display is missing/)
  t.throws(() => load({ tunners: [] }), /tunners is not a setting/)
  t.throws(() => load({ tuners: [{ deliverySystems: ['pal'] }] }), /tuners.0.deliverySystems.0 must be one of/)
  t.throws(() => load({ air: [{ deliverySystem: 'dvb-t', frequencyHz: 1 }] }), /air.0 needs either path or udp/)
  t.throws(() => load({ name: 'x'.repeat(300_000) }), /over the limit/)
})

t.test('decoders are a number or a list of qualities, and priorities change only where given', async (t) => {
  t.has(load({ decoders: 3 }), { decoders: 3, sharing: { decoderQualities: ['uhd', 'uhd', 'uhd'] } })
  const board = load({ decoders: [{ quality: ' HD' }, { quality: 'sd' }], priorities: { live: 70 } })
  t.equal(board.decoders, 2)
  t.same(board.sharing, { decoderQualities: ['hd', 'sd'], priorities: { ...DEFAULT_PRIORITIES, live: 70 } })
  t.throws(() => load({ decoders: [] }), /decoders must list 1 to 4/)
  t.throws(() => load({ decoders: [{ quality: '8k' }] }), /decoders.0.quality must be one of sd, hd, uhd/)
  t.throws(() => load({ decoders: [{ quality: 'sd' }, { quality: 'hd' }] }), /decoders must list the best first/)
  t.throws(() => load({ priorities: { lve: 1 } }), /priorities.lve is not a setting/)
})

t.test("a profile changes only the apps' limits that it names", async (t) => {
  t.strictSame([load({}).apps, load({ apps: { timers: 5 } }).apps], [{}, { timers: 5 }])
  t.throws(() => load({ apps: { heapBytes: 0 } }), /apps.heapBytes must be a whole number/)
})
