// No part of the TV logs a secret on purpose. This catches those inside addresses, and inside what apps print.

const HIDDEN = '***'
const ADDRESS = /\b([a-z][a-z\d+.-]{1,15}:\/\/)([^\s/?#"'<>]*)([^\s?#"'<>]*)([?#][^\s"'<>]*)?/gi
const NAME = /(?<![a-z])pin|pass(?:word|phrase)|token|secret|(?:api|private|access)[_-]?key|control[_ ]?words?/.source
const NAMED = new RegExp(`((?:${NAME})["']?\\s*[=:]\\s*)("[^"]*"|'[^']*'|[^\\s,;&})]+)`, 'gi')
const CREDENTIALS = /\b(Bearer|Basic) [\w.~+/=-]{12,}/g
/** The shortest control word is 8 bytes. */
const KEY = /\b[\da-f]{16,}\b/gi

/** Providers of playlists put the account in the path, so only its last part is kept. */
function redactAddress(_: string, scheme: string, authority: string, path: string, query?: string): string {
  const host = authority.slice(authority.lastIndexOf('@') + 1)
  const last = path.lastIndexOf('/')
  const shortPath = host && last > 0 ? `/${HIDDEN}${path.slice(last)}` : path
  return `${scheme}${host}${shortPath}${query ? query[0] + HIDDEN : ''}`
}

export function redact(text: string): string {
  return text
    .replace(ADDRESS, redactAddress)
    .replace(CREDENTIALS, `$1 ${HIDDEN}`)
    .replace(NAMED, `$1${HIDDEN}`)
    .replace(KEY, HIDDEN)
}
