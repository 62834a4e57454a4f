import { readdir, readFile } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { extname } from 'node:path'
import { projectPath } from '../../host/paths.ts'

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.txt': 'text/plain; charset=utf-8',
}

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Frame-Options': 'DENY',
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
}

export function respond(response: ServerResponse, status: number, extension: string, body: Buffer | string): void {
  const type = TYPES[extension] ?? 'application/octet-stream'
  response.writeHead(status, { ...HEADERS, 'Content-Type': type, 'Content-Length': Buffer.byteLength(body) }).end(body)
}

export function refuse(response: ServerResponse, status: number, reason: string): void {
  respond(response, status, '.txt', `${reason}\n`)
}

/** Answers with one of the page's files. A name is looked up in the folder's listing, so no path can leave it. */
export async function serveFile(request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return refuse(response.setHeader('Allow', 'GET, HEAD'), 405, 'The page can only be read')
  const [path] = (request.url ?? '').split('?')
  const wanted = path === '/' ? '/index.html' : path
  try {
    const name = (await readdir(projectPath('dist/page'))).find((name) => `/${name}` === wanted)
    if (!name) return refuse(response, 404, 'There is no such file; the page is at /')
    respond(response, 200, extname(name), await readFile(projectPath('dist/page', name)))
  } catch {
    refuse(response, 500, 'The page is not built; run `npm run setup`')
  }
}
