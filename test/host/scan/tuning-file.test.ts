import t from 'tap'
import { readTuningFile } from '../../../runtime/host/scan/tuning-file.ts'
import { yagi } from '../../fixtures/cli.ts'
import { scratchFile, scratchFolder } from '../../fixtures/scratch.ts'

const read = (content: string | Buffer) => readTuningFile(scratchFile('channels.conf', content))
const dvbv5 = (name: string, frequency: string) =>
  `[${name}]\n\tDELIVERY_SYSTEM = DVBT\n\tFREQUENCY = ${frequency}\n\tBANDWIDTH_HZ = 8000000\n`
const terrestrial = { deliverySystem: 'dvb-t', frequencyHz: 474_000_000, bandwidthHz: 8_000_000 }
const satellite = {
  deliverySystem: 'dvb-s',
  frequencyHz: 11_837_000_000,
  polarisation: 'horizontal',
  symbolRate: 27_500_000,
}

t.test('each format gives the same multiplex', async (t) => {
  const files = {
    dvbv5: [dvbv5('One', '474000000'), terrestrial],
    scan: ['T 474000000 8MHz 2/3 NONE QAM64 8k 1/32 NONE', terrestrial],
    tzap: [
      'One:474000000:INVERSION_AUTO:BANDWIDTH_8_MHZ:FEC_2_3:FEC_NONE:QAM_64:TRANSMISSION_MODE_8K:GUARD_INTERVAL_1_32:HIERARCHY_NONE:101:102:1',
      terrestrial,
    ],
    szap: ['One:11837:h:0:27500:101:102:28106', satellite],
    'VDR, terrestrial': ['One;Us:474000:B8C23D0G32M64S0T8Y0:T:0:101=2:102=eng:0:0:1:9018:4164:0', terrestrial],
    'VDR, satellite': ['One;Us:11837:HC34M2S0:S19.2E:27500:101=2:102=deu:104:0:28106:1:1101:0', satellite],
  } as const
  for (const [format, [text, tuning]] of Object.entries(files))
    t.has(read(text), { tunings: [tuning], faults: { length: 0 } }, format)
})

t.test('a file reads the same in UTF-16, with CRLF and in lower case', async (t) => {
  const text = dvbv5('Één', '474000000')
  t.same(read(Buffer.from(`\ufeff${text.toLowerCase().replaceAll('\n', ' \r\n')}`, 'utf16le')), read(text))
})

t.test('a broken entry is named by its line, and the others are kept once each', async (t) => {
  const { tunings, faults } = read(dvbv5('A', '474000000') + dvbv5('B', 'soon') + dvbv5('C', '474000000'))
  t.equal(tunings.length, 1)
  t.match(faults, [/^line 7: /])
  t.throws(() => read('Dear diary'), /Cannot import .*line 1/)
})

t.test('yagi import scans the listed multiplexes', async (t) => {
  const result = await yagi('import', scratchFile('import.conf', dvbv5('One', '474000000')), '--data', scratchFolder())
  t.match(result, { code: 0, stdout: /1 {2}Yagi One[^]*Multiplexes listed: 1/ })
})
