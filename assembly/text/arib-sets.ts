// The graphic sets of ARIB STD-B24 (volume 1, part 2, §7.1) and ABNT NBR 15606-1, as Unicode.

import { ISO_8859 } from './code-tables'
import { JIS_X_0208 } from './generated/japanese'
import { REPLACEMENT, cellOf } from './grid'

/** A set is named by the final byte that designates it (table 7-3). */
export const KANJI = 0x42
export const ALPHANUMERIC = 0x4a
export const HIRAGANA = 0x30
export const KATAKANA = 0x31
export const LATIN_EXTENSION = 0x4b
export const LATIN_SPECIAL = 0x4c
/** Added to the final byte of a set that is downloaded. */
export const DOWNLOADED = 0x100
export const DRCS_0 = DOWNLOADED | 0x40
export const MACROS = DOWNLOADED | 0x70
const PROPORTIONAL_ALPHANUMERIC = 0x36
const PROPORTIONAL_HIRAGANA = 0x37
const PROPORTIONAL_KATAKANA = 0x38
const JIS_PLANE_1 = 0x39
const JIS_PLANE_2 = 0x3a
const SYMBOLS = 0x3b
const HALF_WIDTH_KATAKANA = 0x49

/** What Japanese print shows for a character that it lacks. */
export const GETA = 0x3013
const FIRST_ADDITIONAL_ROW = 84
/** Rows 85 to 94: the additional kanji and symbols, which no system converter knows. */
const ADDITIONAL: StaticArray<string> = [
  '㐂𠅘份仿侚俉傜儞冼㔟匇卡卬詹𠮷呍咖咜咩唎啊噲囤圳圴塚墀姤娣婕寬﨑㟢庬弴彅德怗恵愰昤曈曙曺曻桒鿄椑椻橅檑櫛𣏌𣏾𣗄毱泠洮海涿淊淸渚潞濹灤𤋮𤋮煇燁爀玟玨珉珖琛琡琢琦琪琬琹瑋㻚畵疁睲䂓磈磠祇禮鿆䄃',
  '鿅秚稞筿簱䉤綋羡脘脺舘芮葛蓜蓬蕙藎蝕蟬蠋裵角諶跎辻迶郝鄧鄭醲鈳銈錡鍈閒雞餃饀髙鯖鷗麴麵',
  '',
  '',
  '',
  '⛌⛍❗⛏⛐⛑〓⛒⛕⛓⛔〓〓〓〓🅿🆊〓〓⛖⛗⛘⛙⛚⛛⛜⛝⛞⛟⛠⛡⭕㉈㉉㉊㉋㉌㉍㉎㉏〓〓〓〓⒑⒒⒓🅊🅌🄿🅆🅋🈐🈑🈒🈓🅂🈔🈕🈖🅍🄱🄽⬛⬤🈗🈘🈙🈚🈛⚿🈜🈝🈞🈟🈠🈡🈢🈣🈤🈥🅎㊙🈀',
  '⛣⭖⭗⭘⭙☓㊋〒⛨㉆㉅⛩࿖⛪⛫⛬♨⛭⛮⛯⚓✈⛰⛱⛲⛳⛴⛵🅗ⒹⓈ⛶🅟🆋🆍🆌🅹⛷⛸⛹⛺🅻☎⛻⛼⛽⛾🅼⛿',
  '➡⬅⬆⬇⬯⬮年月日円㎡㎥㎝㎠㎤🄀⒈⒉⒊⒋⒌⒍⒎⒏⒐氏副元故前新🄁🄂🄃🄄🄅🄆🄇🄈🄉🄊㈳㈶㈲㈱㈹㉄▶◀〖〗⟐²³🄭〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓〓🄬🄫㉇🆐🈦℻',
  '㈪㈫㈬㈭㈮㈯㈰㈷㍾㍽㍼㍻№℡〶⚾🉀🉁🉂🉃🉄🉅🉆🉇🉈🄪🈧🈨🈩🈔🈪🈫🈬🈭🈮🈯🈰🈱ℓ㎏㎐㏊㎞㎢㍱〓〓½↉⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅑⅒☀☁☂⛄☖☗⛉⛊♦♥♣♠⛋⨀‼⁉⛅☔⛆☃⛇⚡⛈〓⚞⚟♬☎',
  'ⅠⅡⅢⅣⅤⅥⅦⅧⅨⅩⅪⅫ⑰⑱⑲⑳⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽⑾⑿㉑㉒㉓㉔🄐🄑🄒🄓🄔🄕🄖🄗🄘🄙🄚🄛🄜🄝🄞🄟🄠🄡🄢🄣🄤🄥🄦🄧🄨🄩㉕㉖㉗㉘㉙㉚①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯❶❷❸❹❺❻❼❽❾❿⓫⓬㉛',
]

function additional(row: i32, cell: i32): i32 {
  const characters = unchecked(ADDITIONAL[row - FIRST_ADDITIONAL_ROW])
  let at = 0
  for (; cell && at < characters.length; cell--) at += characters.codePointAt(at) > 0xffff ? 2 : 1
  return at < characters.length ? characters.codePointAt(at) : GETA
}

export function isTwoByteSet(set: i32): bool {
  return set == KANJI || set == DRCS_0 || (set >= JIS_PLANE_1 && set <= SYMBOLS)
}

/** Both bytes are from 0x21 to 0x7E. */
export function twoByteCharacter(set: i32, first: i32, second: i32): i32 {
  const row = first - 0x21
  if (set == JIS_PLANE_2) return GETA
  const code = row >= FIRST_ADDITIONAL_ROW ? additional(row, second - 0x21) : cellOf(JIS_X_0208, row, second - 0x21)
  return code == REPLACEMENT ? GETA : code
}

function latinSpecial(byte: i32): i32 {
  const column = byte < 0x30 ? ' ♪' : byte < 0x40 ? '¤¦¨´¸¼½¾' : byte < 0x50 ? '…█‘’“”•™⅛⅜⅝⅞' : ''
  return max(column.charCodeAt(byte & 0x0f), 0x20)
}

/** The byte is from 0x21 to 0x7E. Mosaics read as spaces. */
export function oneByteCharacter(set: i32, byte: i32): i32 {
  switch (set) {
    case ALPHANUMERIC:
    case PROPORTIONAL_ALPHANUMERIC:
      return byte == 0x5c ? 0xa5 : byte
    case HIRAGANA:
    case PROPORTIONAL_HIRAGANA:
      return byte < 0x77 ? 0x3020 + byte : 'ゝゞー。「」、・'.charCodeAt(byte - 0x77)
    case KATAKANA:
    case PROPORTIONAL_KATAKANA:
      return byte < 0x77 ? 0x3080 + byte : 'ヽヾー。「」、・'.charCodeAt(byte - 0x77)
    case HALF_WIDTH_KATAKANA:
      return byte < 0x60 ? 0xff40 + byte : GETA
    case LATIN_EXTENSION:
      return cellOf(ISO_8859, 15, byte - 0x20)
    case LATIN_SPECIAL:
      return latinSpecial(byte)
    default:
      return 0x20
  }
}
