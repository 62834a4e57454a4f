import { NamedError } from '../../protocol/calls.ts'

const MAX_DEPTH = 32
const NEVER_FETCHED = ['entity', 'title', 'subtitle']
const URL_KEY = /(url|contentId)$/i
/** A content id need not be a URL, but one with either of these could be read as one. */
const MAY_BE_URL = /:|^\s*[/\\]/
const STARTS_AS_URL = /^\s*[a-z][\w+.-]*:\/\//i

/** Whatever in a command or a stored session another device could take for a URL to fetch. */
export function urlsIn(value: unknown, key = '', depth = 0): string[] {
  if (typeof value === 'string') {
    // A VAST document, with the URLs of its advertisements inside.
    if (key === 'adsResponse') return value.match(/[a-z]+:\/\/[^\s"<>\]]+/gi) ?? []
    if (NEVER_FETCHED.includes(key)) return []
    return (URL_KEY.test(key) ? MAY_BE_URL : STARTS_AS_URL).test(value) && !/^data:image\//i.test(value) ? [value] : []
  }
  if (typeof value !== 'object' || !value) return []
  if (depth > MAX_DEPTH) throw new NamedError('TypeError', `The session is nested more than ${MAX_DEPTH} deep`)
  return Object.entries(value).flatMap(([name, inner]) => urlsIn(inner, name, depth + 1))
}
