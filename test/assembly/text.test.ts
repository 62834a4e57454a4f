import t from 'tap'
import { PID, concat, networkNameDescriptor, nit, type Bytes } from '../../runtime/bench/generator/index.ts'
import { parseSections } from './parse.ts'

function parseText(...parts: Bytes[]) {
  const table = nit({ networkId: 1, descriptors: [networkNameDescriptor(concat(...parts))], multiplexes: [] })
  const { all, faults } = parseSections(PID.nit, table)
  return { text: all('nit')[0]?.name, faults }
}
const decode = (...parts: Bytes[]) => parseText(...parts).text
const raw = (bytes: string) => Buffer.from(bytes, 'latin1')

t.test('the default table composes an accent with the letter after it', async (t) => {
  t.equal(decode(raw('\xcfCesk\xc2a \xcau \xc8o \xcbc \xfb \xf8 \xa4')), 'Česká ů ö ç ß ł €')
  t.equal(decode(raw('\xc2q')), 'q\u0301', 'a pair without a letter of its own')
  t.equal(decode(raw('a\xc2')), 'a', 'an accent at the end')
})

t.test('the parts of ISO 8859 read as ICU reads them, by either selector', async (t) => {
  const upperHalf = Buffer.from(Array.from({ length: 96 }, (_, index) => 0xa0 + index))
  for (const part of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 14, 15]) {
    const expected = new TextDecoder(`iso-8859-${part}`).decode(upperHalf)
    t.equal(decode([0x10, 0, part], upperHalf), expected, `part ${part}`)
    if (part >= 5) t.equal(decode([part - 4], upperHalf), expected)
  }
})

t.test('UCS-2 and UTF-8 are read, and what is broken in them is replaced', async (t) => {
  t.equal(decode([0x11], Buffer.from('Ελλάδα 中', 'utf16le').swap16(), [0x41]), 'Ελλάδα 中')
  t.equal(decode([0x11, 0xd8, 0x00]), '\ufffd')
  t.equal(decode([0x15], Buffer.from('é € 📺')), 'é € 📺')
  t.equal(decode(raw('\x15a\xe2\x82b\xe0\x80\xa2\xff')), 'a\ufffdb\ufffd\ufffd')
})

t.test('of the control codes only the line break is kept', async (t) => {
  t.equal(decode(raw('\x86A\x87\x8aB\x00\x1b\x7f')), 'A\nB')
  t.equal(decode([0x11], Buffer.from('\ue086A\ue087\ue08aB', 'utf16le').swap16()), 'A\nB')
  t.equal(decode([0x15], Buffer.from('\x86A\ue087\x8aB')), 'A\nB')
})

t.test('quotes and backslashes stay text', async (t) => {
  for (const text of ['', '","type":"time', 'a\\', '\\u0041']) t.equal(decode(raw(text)), text)
})

t.test('an unknown table is counted, and its ASCII is kept', async (t) => {
  t.same(parseText(raw('\x10\x00\x0cTV\xe9')), { text: 'TV\ufffd', faults: { unknownCharacterTables: 1 } })
})
