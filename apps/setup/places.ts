import type { Language } from 'yagi:system'

/** Each in its own words, so that it is found from any other. */
export const LANGUAGES: { value: Language; title: string }[] = [
  { value: 'en', title: 'English' },
  { value: 'de', title: 'Deutsch' },
]

/** By ISO 3166 code: the English name, and the German one where it differs. */
const NAMES: Record<string, [en: string, de?: string]> = {
  AR: ['Argentina', 'Argentinien'],
  AT: ['Austria', 'Österreich'],
  AU: ['Australia', 'Australien'],
  BE: ['Belgium', 'Belgien'],
  BG: ['Bulgaria', 'Bulgarien'],
  BO: ['Bolivia', 'Bolivien'],
  BR: ['Brazil', 'Brasilien'],
  BY: ['Belarus'],
  CA: ['Canada', 'Kanada'],
  CH: ['Switzerland', 'Schweiz'],
  CL: ['Chile'],
  CO: ['Colombia', 'Kolumbien'],
  CR: ['Costa Rica'],
  CY: ['Cyprus', 'Zypern'],
  CZ: ['Czechia', 'Tschechien'],
  DE: ['Germany', 'Deutschland'],
  DK: ['Denmark', 'Dänemark'],
  DO: ['Dominican Republic', 'Dominikanische Republik'],
  EC: ['Ecuador'],
  EE: ['Estonia', 'Estland'],
  ES: ['Spain', 'Spanien'],
  FI: ['Finland', 'Finnland'],
  FR: ['France', 'Frankreich'],
  GB: ['United Kingdom', 'Vereinigtes Königreich'],
  GR: ['Greece', 'Griechenland'],
  GT: ['Guatemala'],
  HK: ['Hong Kong', 'Hongkong'],
  HN: ['Honduras'],
  HR: ['Croatia', 'Kroatien'],
  HU: ['Hungary', 'Ungarn'],
  ID: ['Indonesia', 'Indonesien'],
  IE: ['Ireland', 'Irland'],
  IL: ['Israel'],
  IN: ['India', 'Indien'],
  IS: ['Iceland', 'Island'],
  IT: ['Italy', 'Italien'],
  JP: ['Japan'],
  KR: ['South Korea', 'Südkorea'],
  KZ: ['Kazakhstan', 'Kasachstan'],
  LT: ['Lithuania', 'Litauen'],
  LU: ['Luxembourg', 'Luxemburg'],
  LV: ['Latvia', 'Lettland'],
  MT: ['Malta'],
  MX: ['Mexico', 'Mexiko'],
  MY: ['Malaysia'],
  NI: ['Nicaragua'],
  NL: ['Netherlands', 'Niederlande'],
  NO: ['Norway', 'Norwegen'],
  NZ: ['New Zealand', 'Neuseeland'],
  PA: ['Panama'],
  PE: ['Peru'],
  PH: ['Philippines', 'Philippinen'],
  PL: ['Poland', 'Polen'],
  PT: ['Portugal'],
  PY: ['Paraguay'],
  RO: ['Romania', 'Rumänien'],
  RS: ['Serbia', 'Serbien'],
  RU: ['Russia', 'Russland'],
  SE: ['Sweden', 'Schweden'],
  SG: ['Singapore', 'Singapur'],
  SI: ['Slovenia', 'Slowenien'],
  SK: ['Slovakia', 'Slowakei'],
  SV: ['El Salvador'],
  TH: ['Thailand'],
  TR: ['Türkiye', 'Türkei'],
  TW: ['Taiwan'],
  UA: ['Ukraine'],
  US: ['United States', 'Vereinigte Staaten'],
  UY: ['Uruguay'],
  VE: ['Venezuela'],
  VN: ['Vietnam'],
  ZA: ['South Africa', 'Südafrika'],
}

/** The sandbox has no collation, and Österreich belongs under O. */
const sortKey = (name: string): string => name.normalize('NFD').replace(/[\u0300-\u036f]/g, '')

/** In the language's order. A board's own country is offered even if it has no name here. */
export function listCountries(language: Language, own: string): { value: string; title: string }[] {
  return Object.entries({ [own]: [own] as const, ...NAMES })
    .map(([value, [en, de = en]]) => ({ value, title: { en, de }[language] }))
    .sort((a, b) => (sortKey(a.title) < sortKey(b.title) ? -1 : 1))
}
