// From a URL to a presentation. The format is told by the first bytes, since names and media types often lie.

import { unescape } from 'node:querystring'
import type { StreamSource } from '../../protocol/streams.ts'
import { decodeText } from '../files.ts'
import { VIEWER_POLICY, declaredHosts } from '../network/hosts.ts'
import { parseUrl } from '../network/urls.ts'
import { isDatagramUrl, openDatagrams } from './datagrams.ts'
import { StreamError } from './faults.ts'
import { Fetcher, PATIENCE, gather } from './fetcher.ts'
import { openFile } from './files.ts'
import { HEAD_BYTES, findPackets, peek } from './packets.ts'
import type { Presentation } from './presentation.ts'
import { warmRemuxer } from './remux/remuxer.ts'
import { readHls } from './segmented/hls.ts'
import { MAX_MANIFEST_BYTES } from './segmented/manifest.ts'
import { Segmented } from './segmented/segmented.ts'
import { openTransport } from './transport.ts'

/** A head that is cut within a character is read as Windows-1252, its byte order mark too. */
const TEXT_START = /^(?:ï»¿)?\s*(#EXTM3U|<(?:\?xml|!--|!DOCTYPE|[a-z][\w:]*[\s>]))/i

async function openHttp(fetcher: Fetcher, url: string, signal: AbortSignal): Promise<Presentation> {
  signal.throwIfAborted()
  const first = new AbortController()
  const drop = (): void => first.abort()
  signal.addEventListener('abort', drop)
  const response = await fetcher.open(url, first.signal, { offset: 0 })
  const { head, chunks } = await peek(response.chunks)
  const download = { ...response, chunks }
  if (!head.length) throw new StreamError('format', 'The server sent nothing')
  // Text comes first: the sync byte is the letter G, which a playlist's regular lines may repeat every 188 bytes.
  const [, opening] = TEXT_START.exec(decodeText(head.subarray(0, HEAD_BYTES))) ?? []
  if (!opening) return (findPackets(head) >= 0 ? openTransport : openFile)(fetcher, url, download, drop, signal)
  const bytes = await gather(chunks, MAX_MANIFEST_BYTES, 'playlist')
  if (opening.startsWith('#')) return Segmented.open(fetcher, readHls(fetcher, download.url, bytes), signal)
  if (!/<MPD\s/.test(decodeText(bytes)))
    throw new StreamError('format', 'The address leads to a web page, not to media')
  warmRemuxer()
  const { readDash } = await import('./segmented/dash.ts')
  return Segmented.open(fetcher, readDash(fetcher, download.url, bytes), signal)
}

/** All that it starts ends with `signal`. */
export async function openSource(
  { url: text, access, headers = [] }: StreamSource,
  signal: AbortSignal,
  patience = PATIENCE,
): Promise<{ presentation: Presentation; fetcher: Fetcher }> {
  const policy = access === 'viewer' ? VIEWER_POLICY : declaredHosts(access.hosts)
  if (isDatagramUrl(text.trim())) {
    const presentation = openDatagrams(text.trim(), policy, patience.silenceMs)
    return { presentation, fetcher: new Fetcher(policy, '', headers, patience) }
  }
  const url = parseUrl(text)
  if (!url || !/^https?:$/.test(url.protocol))
    throw new StreamError('forbidden', 'Only http, https, udp and rtp addresses can be played')
  // Home servers are often given as user:password@host, which the gate does not take.
  if (url.username || url.password) {
    const secret = Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64')
    headers = [...headers, ['authorization', `Basic ${secret}`]]
    url.username = url.password = ''
  }
  const fetcher = new Fetcher(policy, url.origin, headers, patience)
  return { presentation: await openHttp(fetcher, url.href, signal), fetcher }
}
