// Teletext's Latin, Cyrillic and Greek character sets (EN 300 706 §15).

/** The characters that a national subset replaces, and table 36. */
const REPLACED = '#$@[\\]^_`{|}~'
const ENGLISH = '£$@←½→↑#—¼‖¾÷'
const GERMAN = '#$§ÄÖÜ^_°äöüß'
const SWEDISH = '#¤ÉÄÖÅÜ_éäöåü'
const ITALIAN = '£$é°ç→↑#ùàòèì'
const FRENCH = 'éïàëêùî#èâôûç'
const SPANISH = 'ç$¡áéíóú¿üñèà'
const CZECH = '#ůčťžýířéáěúš'
const POLISH = '#ńąŻŚŁćóężśłź'
const TURKISH = '₺ğİŞÖÇÜĞışöçü'
const SERBIAN = '#ËČĆŽĐŠëčćžđš'
const ROMANIAN = '#¤ŢÂŞĂÎıţâşăî'
const ESTONIAN = '#õŠÄÖŽÜÕšäöžü'
const LETTISH = '#$ŠėęŽčūšąųžį'
const WESTERN: StaticArray<string> = [ENGLISH, GERMAN, SWEDISH, ITALIAN, FRENCH, SPANISH, CZECH, ENGLISH]

/** Tables 38 to 40, from 0x40. */
const SERBIAN_CYRILLIC = 'ЧАБЦДЕФГХИЈКЛМНОПЌРСТУВЃЉЊЗЋЖЂШЏчабцдефгхијклмнопќрстувѓљњзћжђш'
const RUSSIAN = 'ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЪЗШЭЩЧЫюабцдефгхийклмнопярстужвьъзшэщч'
const UKRAINIAN = 'ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬІЗШЄЩЧЇюабцдефгхийклмнопярстужвьізшєщч'

/** Table 37. */
const G2 = ' ¡¢£$¥#§¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿ `´ˆ˜¯˘˙¨.˚¸_˝˛ˇ―¹®©™♪₠‰α   ⅛⅜⅝⅞ΩÆĐªĦ ĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ '

/** Table 32: four bits of region, then C12, C13 and C14. */
function subsetOf(designation: i32): string {
  if (designation == 0o10) return POLISH
  if (designation == 0o26 || designation == 0o66) return TURKISH
  if (designation == 0o35) return SERBIAN
  if (designation == 0o37) return ROMANIAN
  if (designation == 0o42) return ESTONIAN
  if (designation == 0o43) return LETTISH
  return unchecked(WESTERN[designation & 7])
}

/** `ampersand` is the small letter for which the last two columns have no room. */
function cyrillic(code: i32, letters: string, ampersand: string): i32 {
  return code >= 0x40 ? letters.charCodeAt(code - 0x40) : code == 0x26 ? ampersand.charCodeAt(0) : code
}

/** Table 42: the letters are in Unicode's order. */
function greek(code: i32): i32 {
  if (code == 0x3c) return 0xab
  if (code == 0x3e) return 0xbb
  if (code == 0x52) return 0x374
  return code >= 0x40 ? code + 0x350 : code
}

export function nationalCharacter(code: i32, designation: i32): i32 {
  if (code == 0x7f) return 0x25a0
  if (designation == 0o40) return cyrillic(code, SERBIAN_CYRILLIC, '&')
  if (designation == 0o44) return cyrillic(code, RUSSIAN, 'ы')
  if (designation == 0o45) return cyrillic(code, UKRAINIAN, 'ї')
  if (designation == 0o67) return greek(code)
  for (let i = 0; i < REPLACED.length; i++)
    if (REPLACED.charCodeAt(i) == code) return subsetOf(designation).charCodeAt(i)
  return code
}

export function supplementaryCharacter(code: i32): i32 {
  return G2.charCodeAt(code - 0x20)
}
