// Whether an alert is for the place where the TV is. When in doubt, it is.

import type { CableAlert } from '../../protocol/data.ts'

/** A county's FIPS code, after an optional digit for a part of it (47 CFR §11.31). */
const COUNTY = /^(\d?)(\d\d)(\d{3})$/
/** A prefecture's 12-bit area code (ARIB STD-B10 part 2, annex D). */
const AREA = /^[\da-f]{3}$/i
/** All Japan, then the wide areas, which are broadcast only to the prefectures within them. */
const SHARED_AREAS = [0x34d, 0x5a5, 0x72a, 0x8d5, 0x699, 0x553]

export function isLocation(text: string): boolean {
  return COUNTY.test(text) || AREA.test(text)
}

export function countyCode({ subdivision, state, county }: CableAlert['locations'][number]): string {
  return `${subdivision}${String(state).padStart(2, '0')}${String(county).padStart(3, '0')}`
}

export function areaCode(code: number): string {
  return code.toString(16).toUpperCase().padStart(3, '0')
}

/** On either side, 0 stands for all states, all counties or the whole county. */
export function isInCounties(counties: CableAlert['locations'], location = ''): boolean {
  const here = COUNTY.exec(location)?.slice(1).map(Number)
  if (!here || !counties.length) return true
  return counties.some(({ subdivision, state, county }) =>
    [subdivision, state, county].every((code, index) => !code || !here[index] || code === here[index]),
  )
}

export function isInAreas(areaCodes: number[], location = ''): boolean {
  if (!AREA.test(location) || !areaCodes.length) return true
  return areaCodes.some((code) => code === parseInt(location, 16) || SHARED_AREAS.includes(code))
}
