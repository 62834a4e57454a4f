// Media made by FFmpeg, and a web server for it on loopback.

import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { scratchFolder } from '../../fixtures/scratch.ts'

export async function startSite() {
  const folder = scratchFolder()
  const requests: string[] = []
  /** Paths that are answered by hand. */
  const routes = new Map<string, RequestListener>()
  const serveFile: RequestListener = (request, response) => {
    const path = join(folder, request.url)
    if (!existsSync(path)) return response.writeHead(404).end()
    const bytes = readFileSync(path)
    const [, from, to] = /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? '') ?? []
    if (!from) return response.end(bytes)
    const part = bytes.subarray(Number(from), to ? Number(to) + 1 : undefined)
    if (!part.length) return response.writeHead(416).end()
    const range = `bytes ${from}-${Number(from) + part.length - 1}/${bytes.length}`
    response.writeHead(206, { 'content-range': range, 'content-length': part.length }).end(part)
  }
  const server = createServer((request, response) => {
    requests.push(request.url)
    ;(routes.get(request.url) ?? serveFile)(request, response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    folder,
    host,
    requests,
    routes,
    serveFile,
    url: (name: string) => `http://${host}/${name}`,
    read: (name: string) => readFileSync(join(folder, name)),
    ffmpeg: (options: string) => void execFileSync('ffmpeg', ['-v', 'error', ...options.split(' ')], { cwd: folder }),
    stop() {
      server.close()
      server.closeAllConnections()
    },
  }
}
