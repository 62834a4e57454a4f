// Reads an extended M3U playlist. It has no standard, so this follows what players accept.

import { isWebAddress } from '../../protocol/iptv.ts'
import type { HeaderList } from '../../protocol/web.ts'
import { parseUrl } from '../network/urls.ts'
import { withoutLogin } from './source.ts'
import { detached } from './text.ts'

/** Some lists carry a logo as a data URL. */
const MAX_LINE_CHARS = 256 * 1024
const MAX_URL_CHARS = 2048
const MAX_NAME_CHARS = 100
const NUMBER = /^[1-9]\d{0,4}(\.[1-9]\d{0,2})?$/
const SCHEMES = ['http:', 'https:', 'udp:', 'rtp:']
/** An unquoted value runs to the next attribute or to the comma, so it may hold spaces. */
const ATTRIBUTE = /\s*([\w-]{1,64})\s?=\s?(?:"([^"]*)"|'([^']*)'|“([^”]*)”|([^,]*?)(?=\s[\w-]{1,64}=|,|$))|\s*[^\s,]+/y
const HEADERS = new Map([
  ['http-user-agent', 'user-agent'],
  ['user-agent', 'user-agent'],
  ['http-referrer', 'referer'],
  ['referrer', 'referer'],
  ['referer', 'referer'],
  ['origin', 'origin'],
  ['cookie', 'cookie'],
])

export interface Entry {
  name: string
  url: string
  headers?: HeaderList
  number?: string
  logo?: string
  group?: string
  isRadio?: boolean
  guideId?: string
  guideName?: string
  /** Added to the guide's times, for a channel that repeats another later. */
  shiftMs?: number
}

export interface PlaylistListener {
  onEntry(entry: Entry, line: number): void
  onBroken(line: number, cause: string): void
}

interface Description {
  line: number
  attributes: Map<string, string>
  title: string
}

/** The title is all that follows the first comma outside quotes. */
function describe(text: string, line: number): Description {
  const attributes = new Map<string, string>()
  const tidy = text.replace(/\s+/g, ' ')
  let at = (ATTRIBUTE.lastIndex = 0)
  for (let match; (match = ATTRIBUTE.exec(tidy)); at = ATTRIBUTE.lastIndex) {
    const [, key, double, single, curly, bare] = match
    if (key) attributes.set(key.toLowerCase(), (double ?? single ?? curly ?? bare ?? '').trim())
  }
  return { line, attributes, title: tidy.slice(at).replace(/^ ?,/, '') }
}

function nameOf(text: string | undefined): string | undefined {
  const name = text
    ?.replace(/\p{Cc}/gu, '')
    .trim()
    .normalize()
    .slice(0, MAX_NAME_CHARS)
  return name ? detached(name) : undefined
}

export class PlaylistReader {
  /** The guide that the playlist names for itself. Never a file. */
  guide: string | undefined
  hasHeader = false
  #line = 0
  #pending = ''
  #shiftHours: string | undefined
  #description: Description | undefined
  /** From the directives before the next URL. */
  #options = new Map<string, string>()

  /** Relative URLs are resolved against `base`. A playlist in a file has none, as its neighbours are files. */
  constructor(
    private readonly base: string | undefined,
    private readonly listener: PlaylistListener,
  ) {}

  write(piece: string): void {
    const lines = (this.#pending + piece).split('\n')
    this.#pending = lines.pop()?.slice(0, MAX_LINE_CHARS + 1) ?? ''
    for (const line of lines) {
      this.#line++
      if (line.length <= MAX_LINE_CHARS) this.#take(line.trim())
      else this.listener.onBroken(this.#line, `the line is over the limit of ${MAX_LINE_CHARS / 1024} KB`)
    }
  }

  end(): void {
    this.write('\n')
    this.#dropDescription()
  }

  #take(text: string): void {
    if (!text) return
    if (!text.startsWith('#')) return this.#takeAddress(text)
    const [head = '', directive = ''] = /^#([\w-]*)\s*:?/.exec(text) ?? []
    const rest = text.slice(head.length)
    switch (directive.toUpperCase()) {
      case 'EXTM3U':
        return this.#takeHeader(describe(rest.replace(/,(?=https?:)/gi, '|'), this.#line).attributes)
      case 'EXTINF':
        this.#dropDescription()
        this.#description = describe(
          rest.replace(/^\s*-?[\d.]+(?:,(?=\s*(?:tvg-[\w-]+|group-title)=))?/, ''),
          this.#line,
        )
        return
      case 'EXTGRP':
        return void this.#options.set('group-title', rest)
      case 'EXTVLCOPT':
        return this.#takeHeaderOption(rest)
      case 'EXT-X-TARGETDURATION':
      case 'EXT-X-STREAM-INF':
        throw new Error('it is one HLS stream, not a list of channels; put its URL in a playlist of its own')
    }
  }

  #takeHeader(attributes: Map<string, string>): void {
    const [guide] = (attributes.get('url-tvg') ?? attributes.get('x-tvg-url') ?? '').split('|')
    this.hasHeader = true
    this.guide ??= this.#webUrl(guide)
    this.#shiftHours = attributes.get('tvg-shift')
  }

  #takeHeaderOption(option: string): void {
    const [key = '', ...value] = option.split('=')
    const header = HEADERS.get(key.trim().toLowerCase())
    if (header) this.#options.set(header, value.join('=').trim())
  }

  #dropDescription(): void {
    if (!this.#description) return
    this.listener.onBroken(this.#description.line, 'the entry has no URL')
    this.#description = undefined
    this.#options.clear()
  }

  #takeAddress(text: string): void {
    // Kodi's lists put headers after the URL, as in `url|User-Agent=x&Referer=y`.
    const [address = '', suffix] = text.replace(/^"(.*)"$/, '$1').split(/\|(?=[\w-]+=)/, 2)
    for (const [key, value] of new URLSearchParams(suffix)) this.#takeHeaderOption(`${key}=${value}`)
    const line = this.#description?.line ?? this.#line
    // VLC writes `udp://@:1234` for datagrams that are sent to the player itself.
    const url = this.#streamUrl(address.trim().replace(/(?<=^(?:udp|rtp):\/\/)@?(?=:\d+$)/i, '0.0.0.0'))
    if (typeof url === 'string') this.listener.onBroken(line, url)
    else this.listener.onEntry(this.#entryOf(url), line)
    this.#description = undefined
    this.#options.clear()
  }

  /** Or else why it is none. No cause repeats the address, which often holds a password. */
  #streamUrl(address: string): URL | string {
    if (/^(file:|[a-z]:[\\/]|\\\\)/i.test(address)) return 'a playlist may not name a local file'
    const isRelative = !/^[a-z][a-z\d+.-]*:/i.test(address)
    // Or else any error page would read as a list of channels.
    if (isRelative && (address.startsWith('<') || !(this.#description || (this.hasHeader && !/\s/.test(address)))))
      return 'the line is neither a URL nor a directive'
    if (isRelative && !this.base) return 'a playlist may not name a local file; give the whole URL'
    const url = parseUrl(address, this.base)
    if (!url) return 'the URL is not valid'
    if (url.href.length > MAX_URL_CHARS) return `the URL is over the limit of ${MAX_URL_CHARS} characters`
    if (!url.host && SCHEMES.includes(url.protocol)) return 'the URL has no host'
    return SCHEMES.includes(url.protocol)
      ? url
      : `${url.protocol.slice(0, 20)} is not played; use http, https, udp or rtp`
  }

  #webUrl(address: string | undefined): string | undefined {
    const href = address && parseUrl(address, this.base)?.href
    if (!href) return undefined
    return isWebAddress(href) && href.length <= MAX_URL_CHARS ? href : undefined
  }

  #entryOf(address: URL): Entry {
    const get = (key: string): string | undefined => this.#description?.attributes.get(key) || this.#options.get(key)
    // Before a multicast group, what looks like a user name is the sender's address.
    const { url, headers } = isWebAddress(address.href)
      ? withoutLogin(address.href)
      : { url: address.href, headers: [] }
    const told = new Map([...HEADERS].flatMap(([key, header]) => (get(key) ? [[header, get(key) ?? '']] : [])))
    for (const [header, value] of told) if (/^[ -~]{1,1024}$/.test(value)) headers.push([header, detached(value)])
    const number = (get('tvg-chno') ?? get('channel-number') ?? '')
      .replace(/\b0+/g, '')
      .replace('-', '.')
      .replace(/\.$/, '')
    const shiftHours = Number((get('tvg-shift') ?? this.#shiftHours)?.replace(',', '.'))
    const guideName = nameOf(get('tvg-name'))
    return {
      name: nameOf(this.#description?.title) ?? guideName ?? nameOf(address.pathname.split('/').pop()) ?? address.host,
      url,
      headers: headers.length ? headers : undefined,
      number: NUMBER.test(number) ? number : undefined,
      logo: this.#webUrl(get('tvg-logo')),
      group: nameOf(get('group-title')),
      isRadio: get('radio')?.toLowerCase() === 'true' || undefined,
      guideId: nameOf(get('tvg-id')),
      guideName,
      shiftMs: shiftHours && Math.abs(shiftHours) <= 48 ? Math.round(shiftHours * 3_600_000) : undefined,
    }
  }
}
