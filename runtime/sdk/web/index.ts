// The web's own globals, under their own names.

export { AbortController, AbortSignal } from './abort.ts'
export { structuredClone } from './clone.ts'
export { DOMException } from './dom-exception.ts'
export { TextDecoder, TextEncoder, atob, btoa } from './encoding.ts'
export { CustomEvent, Event, EventTarget } from './events.ts'
export { fetch } from './fetch.ts'
export { Headers } from './headers.ts'
export { performance } from './performance.ts'
export { Request } from './request.ts'
export { Response } from './response.ts'
export { Storage, localStorage } from './storage.ts'
export { URL, URLSearchParams } from './url.ts'
