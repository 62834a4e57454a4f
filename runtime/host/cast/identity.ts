// What the TV is known by: a device id that lasts, and a self-signed TLS certificate that is renewed.

import { X509Certificate, createPrivateKey, createPublicKey, randomUUID, type KeyObject } from 'node:crypto'
import { renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createSecureContext, type SecureContext } from 'node:tls'
import { fileError, readTextFile } from '../files.ts'

const MAX_FILE_BYTES = 16 * 1024
const DAY_MS = 24 * 60 * 60 * 1000
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/

export interface TlsIdentity {
  certificate: X509Certificate
  key: KeyObject
  context: SecureContext
}

function parseTls(pem: string): TlsIdentity {
  const context = createSecureContext({ cert: pem, key: pem })
  return { certificate: new X509Certificate(pem), key: createPrivateKey(pem), context }
}

/** Chromium refuses one with over 4 days to run (cast_auth_util.cc), as after the TV's clock is put back. */
function isFresh({ certificate }: TlsIdentity, nowMs: number): boolean {
  const leftMs = Date.parse(certificate.validTo) - nowMs
  return leftMs > DAY_MS && leftMs < 3 * DAY_MS
}

export class Identity {
  readonly deviceId: string
  #tls: Promise<TlsIdentity | undefined>

  constructor(
    private readonly dataDir: string,
    private readonly log: (text: string) => void,
  ) {
    const stored = this.#load('cast-id', (text) => UUID.exec(text.trim().toLowerCase())?.[0])
    this.deviceId = stored ?? this.#save('cast-id', randomUUID())
    this.#tls = Promise.resolve(this.#load('cast-tls.pem', parseTls))
  }

  tls(nowMs = Date.now()): Promise<TlsIdentity> {
    const last = this.#tls
    const next = last.then((tls) => (tls && isFresh(tls, nowMs) ? tls : this.#issue(nowMs, tls?.key)))
    this.#tls = next.catch(() => last)
    return next
  }

  async #issue(nowMs: number, key: KeyObject | undefined): Promise<TlsIdentity> {
    const { generate } = (await import('selfsigned')).default
    const keyPair = key && {
      privateKey: String(key.export({ type: 'pkcs8', format: 'pem' })),
      publicKey: String(createPublicKey(key).export({ type: 'spki', format: 'pem' })),
    }
    const made = await generate([{ name: 'commonName', value: this.deviceId }], {
      keySize: 2048,
      algorithm: 'sha256',
      keyPair,
      notBeforeDate: new Date(nowMs - DAY_MS),
      notAfterDate: new Date(nowMs + 2 * DAY_MS),
      extensions: [{ name: 'keyUsage', digitalSignature: true, keyEncipherment: true }],
    })
    return parseTls(this.#save('cast-tls.pem', `${made.cert.trim()}\n${made.private.trim()}\n`))
  }

  /** What is missing or damaged is made anew. */
  #load<Value>(name: string, parse: (text: string) => Value): Value | undefined {
    try {
      return parse(readTextFile(join(this.dataDir, name), MAX_FILE_BYTES))
    } catch {
      return undefined
    }
  }

  /** A full disk does not stop casting. */
  #save(name: string, text: string): string {
    const path = join(this.dataDir, name)
    try {
      writeFileSync(`${path}.new`, text, { mode: 0o600, flush: true })
      renameSync(`${path}.new`, path)
    } catch (error) {
      this.log(fileError(`save ${path}`, error).message)
    }
    return text
  }
}
