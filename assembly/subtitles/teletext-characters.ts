// Teletext's Latin character sets (EN 300 706 §15).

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

export function nationalCharacter(code: i32, designation: i32): i32 {
  if (code == 0x7f) return 0x25a0
  for (let i = 0; i < REPLACED.length; i++)
    if (REPLACED.charCodeAt(i) == code) return subsetOf(designation).charCodeAt(i)
  return code
}

export function supplementaryCharacter(code: i32): i32 {
  return G2.charCodeAt(code - 0x20)
}
