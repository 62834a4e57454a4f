import t from 'tap'
import { PID, Packetiser, concat, networkNameDescriptor, nit, type Bytes } from '../../runtime/bench/generator/index.ts'
import { Parser } from '../../runtime/host/parser/parser.ts'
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

t.test('Korean and Chinese are read', async (t) => {
  t.equal(decode(raw('\x12KBS \xc7\xd1\xb1\xb9\xe0\x8a1')), 'KBS 한국\n1')
  t.equal(decode(raw('\x13\xd6\xd0\xce\xc4\xd6')), '中文\ufffd')
  t.equal(decode([0x14], Buffer.from('公視', 'utf16le').swap16()), '公視')
})

t.test('plain text of any length stops at its end and at what needs care', async (t) => {
  for (let length = 0; length < 35; length++) {
    const plain = 'x'.repeat(length)
    t.equal(decode(raw(`${plain}"${plain}\xc2e${plain}`)), `${plain}"${plain}é${plain}`)
  }
})

t.test('a network has a default table, and a forced one that beats the label', async (t) => {
  const [NONE, LATIN_1, ISO_6937, BIG5] = [0, 1, 17, 22]
  const nameOf = (networkId: number, name: string, rule?: number[]) => {
    const names: unknown[] = []
    const parser = new Parser((events) =>
      names.push(...events.flatMap((event) => (event.type === 'nit' ? event.name : []))),
    )
    if (rule) parser.exportsAs<{ setCharacterTables(...rule: number[]): void }>().setCharacterTables(...rule)
    const table = nit({ networkId, descriptors: [networkNameDescriptor(raw(name))], multiplexes: [] })
    parser.push(new Packetiser().sections(PID.nit, [table]))
    parser.end()
    parser.close()
    return names[0]
  }
  t.equal(nameOf(0x22d4, 'm\xe1s'), 'más', 'built in')
  t.equal(nameOf(1, 'm\xe1s', [1, LATIN_1, NONE]), 'más')
  t.equal(nameOf(2, 'm\xe1s', [1, LATIN_1, NONE]), 'mÆs', 'another network')
  t.equal(nameOf(1, '\x01\xe1', [1, LATIN_1, NONE]), 'с', 'a label beats the default')
  t.equal(nameOf(1, '\x10\x00\x02\xe8\xc2od\xc2z', [1, NONE, ISO_6937]), 'Łódź')
  t.equal(nameOf(1, '\x14\xa4\x40\xa4\xa4', [-1, NONE, BIG5]), '一中')
})
