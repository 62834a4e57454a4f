// What the host does for an app's web APIs.

/** Bytes in JSON: one character, U+0000 to U+00FF, for each. */
export type ByteString = string
export type HeaderList = [name: string, value: string][]
/** Text stands for its UTF-8, and spares the app from converting it. */
export type Content = { text: string } | { bytes: ByteString }

/** The host refuses more from one app, so the sdk queues the rest. */
export const MAX_OPEN_REQUESTS = 6
export const REDIRECT_MODES = ['follow', 'error', 'manual'] as const
export type RedirectMode = (typeof REDIRECT_MODES)[number]

export interface ResponseHead {
  url: string
  redirected: boolean
  status: number
  statusText: string
  headers: HeaderList
}

/** A request is open from `web.fetch` until that fails, its last part is read, or it is aborted. */
export interface WebMethods {
  'web.fetch'(params: {
    request: number
    url: string
    method: string
    headers: HeaderList
    redirect: RedirectMode
    body?: Content
  }): ResponseHead
  /** The parts of one body are all text or all bytes. */
  'web.read'(params: { request: number }): { part: Content; isLast: boolean }
  'web.abort'(params: { request: number }): null
}

export const URL_PARTS = [
  'href',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const
export type UrlPart = (typeof URL_PARTS)[number]
export type UrlParts = Record<UrlPart | 'origin', string>

/** Answered at once, on the app's own thread. */
export interface SynchronousMethods {
  'url.parse'(params: { url: string; base?: string }): UrlParts | null
  'url.set'(params: { href: string; part: UrlPart; value: string }): UrlParts
  'query.parse'(params: { query: string }): [string, string][]
  'query.format'(params: { pairs: [string, string][] }): string
  'text.encode'(params: { text: string }): ByteString
  /** The standard name for an encoding's label. */
  'text.encoding'(params: { label: string }): string
  /** Calls that name the same `decoder` continue one text, up to the first without `stream`. */
  'text.decode'(params: {
    decoder: number
    isContinued: boolean
    encoding: string
    fatal: boolean
    ignoreBOM: boolean
    stream: boolean
    bytes: ByteString
  }): string
  'base64.encode'(params: { bytes: ByteString }): string
  'base64.decode'(params: { text: string }): ByteString
  /** Milliseconds since the app started. */
  'clock.elapsed'(params: object): number
  'storage.keys'(params: object): string[]
  'storage.length'(params: object): number
  'storage.key'(params: { index: number }): string | null
  'storage.get'(params: { key: string }): string | null
  'storage.set'(params: { key: string; value: string }): null
  'storage.remove'(params: { key: string }): null
  'storage.clear'(params: object): null
}
