// Ed25519 signatures (RFC 8032) over all that a package holds.

import { createHash, createPrivateKey, createPublicKey, sign, verify, type KeyObject } from 'node:crypto'
import { decodeText, readTextFile } from '../files.ts'

export const SIGNATURE_FILE = 'signature.json'
const KEY_BYTES = 32
const MAX_KEY_FILE_BYTES = 16 * 1024

export type Content = Map<string, Uint8Array>

/** Paths hold no control characters, so no two packages have the same listing. */
function listing(content: Content): Buffer {
  const lines = [...content]
    .filter(([path]) => path !== SIGNATURE_FILE)
    .map(([path, bytes]) => `${createHash('sha256').update(bytes).digest('hex')}  ${path}\n`)
    .map((line) => Buffer.from(line))
  return Buffer.concat([Buffer.from('yagi-package-1\n'), ...lines.sort((a, b) => a.compare(b))])
}

/** The public half of a key, as packages and profiles give it: its 32 bytes in base64. */
export function publicKeyText(key: KeyObject): string {
  return Buffer.from(key.export({ format: 'jwk' }).x ?? '', 'base64url').toString('base64')
}

/** Takes the 32 bytes in base64 or hex, or what OpenSSL writes, with or without its first and last lines. */
export function parsePublicKey(text: string): KeyObject | undefined {
  const bare = text.replace(/-----(BEGIN|END) PUBLIC KEY-----|\s/g, '')
  const bytes = Buffer.from(bare, /^[\da-f]{64}$/i.test(bare) ? 'hex' : 'base64')
  try {
    const key =
      bytes.length === KEY_BYTES
        ? createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: bytes.toString('base64url') } })
        : createPublicKey({ format: 'der', type: 'spki', key: bytes })
    return key.asymmetricKeyType === 'ed25519' ? key : undefined
  } catch {
    return undefined
  }
}

export function readPrivateKey(path: string): KeyObject {
  const pem = readTextFile(path, MAX_KEY_FILE_BYTES).replace(/^\s+|[ \t]+$/gm, '')
  let cause: unknown
  try {
    const key = createPrivateKey({ key: pem, passphrase: '' })
    if (key.asymmetricKeyType === 'ed25519') return key
  } catch (error) {
    cause = error
  }
  throw new Error(`${path} is not an unencrypted Ed25519 private key; make one with \`yagi app keygen\``, { cause })
}

/** Gives the signature file. */
export function signContent(content: Content, key: KeyObject): Buffer {
  const signature = sign(null, listing(content), key).toString('base64')
  return Buffer.from(JSON.stringify({ key: publicKeyText(key), signature }))
}

function parseSignature(file: Uint8Array): { key?: KeyObject; signature?: Buffer } {
  try {
    const { key, signature } = JSON.parse(decodeText(file)) as { key: string; signature: string }
    return { key: parsePublicKey(key), signature: Buffer.from(signature.trim(), 'base64') }
  } catch {
    return {}
  }
}

/** The key that signed the content, if one did. A signature that does not hold is an error. */
export function verifiedSigner(content: Content): string | undefined {
  const file = content.get(SIGNATURE_FILE)
  if (!file) return undefined
  const { key, signature } = parseSignature(file)
  if (!key || !signature) throw new Error(`its signature is bad: ${SIGNATURE_FILE} is unreadable`)
  if (!verify(null, listing(content), key, signature))
    throw new Error('its signature is bad: the package was changed after it was signed')
  return publicKeyText(key)
}
