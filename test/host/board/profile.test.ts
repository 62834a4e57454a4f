import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import t from 'tap'
import { loadBoard } from '../../../runtime/host/board/profile.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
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
