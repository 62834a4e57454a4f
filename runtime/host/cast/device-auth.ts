// The deviceauth namespace: a signature that binds a device certificate to this TLS connection (cast_channel.proto).

import { X509Certificate, constants, createPrivateKey, sign, type KeyObject } from 'node:crypto'
import protobuf from 'protobufjs'
import type { CastMessage } from '../../protocol/cast-link.ts'
import { decodeText, readStart } from '../files.ts'
import type { TlsIdentity } from './identity.ts'

export const DEVICE_AUTH = 'urn:x-cast:com.google.cast.tp.deviceauth'
/** With the signature and a nonce, a chain of this size still fits a frame. */
const MAX_FILE_BYTES = 32 * 1024
const MAX_NONCE_BYTES = 1024
const DER_SEQUENCE = 0x30
const SIGNATURE_ALGORITHM_UNAVAILABLE = 2
/** By HashAlgorithm. */
const HASHES = ['sha1', 'sha256']
/** By SignatureAlgorithm. */
const PADDINGS = [undefined, constants.RSA_PKCS1_PADDING, constants.RSA_PKCS1_PSS_PADDING]

const AUTH_MESSAGE = protobuf
  .parse(
    `syntax = "proto2";
    message AuthChallenge {
      optional int32 signature_algorithm = 1 [default = 1];
      optional bytes sender_nonce = 2;
      optional int32 hash_algorithm = 3;
    }
    message AuthResponse {
      required bytes signature = 1;
      required bytes client_auth_certificate = 2;
      repeated bytes intermediate_certificate = 3;
      optional int32 signature_algorithm = 4 [default = 1];
      optional bytes sender_nonce = 5;
      optional int32 hash_algorithm = 6;
    }
    message AuthError {
      required int32 error_type = 1;
    }
    message DeviceAuthMessage {
      optional AuthChallenge challenge = 1;
      optional AuthResponse response = 2;
      optional AuthError error = 3;
    }`,
  )
  .root.lookupType('DeviceAuthMessage')

interface Challenge {
  signatureAlgorithm: number
  senderNonce: Uint8Array
  hashAlgorithm: number
}

export interface DeviceCredentials {
  certificate: X509Certificate
  intermediates?: X509Certificate[]
  key: KeyObject
}

/** `parse` is given PEM as text, and DER as bytes. */
function readCredential<Value>(path: string, what: string, parse: (content: string | Buffer) => Value): Value {
  const bytes = readStart(path, MAX_FILE_BYTES + 1)
  if (bytes.length > MAX_FILE_BYTES) throw new Error(`Cannot read ${path}: it is over the limit of 32 KB`)
  const text = decodeText(bytes).replace(/\s*[\r\n]\s*/g, '\n')
  try {
    return parse(bytes[0] === DER_SEQUENCE && !text.includes('-----BEGIN') ? bytes : text.trim())
  } catch (cause) {
    throw new Error(`${path} is not ${what}; check cast.device in the board profile`, { cause })
  }
}

function parseChain(content: string | Buffer): Omit<DeviceCredentials, 'key'> {
  const blocks =
    typeof content === 'string'
      ? content.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g)
      : [content]
  const [certificate, ...intermediates] = (blocks ?? []).map((block) => new X509Certificate(block))
  if (!certificate) throw new Error('It holds no certificate')
  return { certificate, intermediates }
}

function parseKey(key: string | Buffer): KeyObject {
  // The empty passphrase keeps OpenSSL from asking for one at the terminal.
  return createPrivateKey(typeof key === 'string' ? { key, passphrase: '' } : { key, format: 'der', type: 'pkcs8' })
}

export function loadCredentials(paths: { certificate: string; key: string }): DeviceCredentials {
  const chain = readCredential(paths.certificate, 'a certificate in PEM or DER', parseChain)
  const key = readCredential(paths.key, 'a private key without a passphrase', parseKey)
  if (key.asymmetricKeyType !== 'rsa') throw new Error(`${paths.key} is not an RSA key, which Cast needs`)
  if (!chain.certificate.checkPrivateKey(key))
    throw new Error(`${paths.key} is not the key of the first certificate in ${paths.certificate}`)
  return { ...chain, key }
}

function respond(challenge: Challenge, tls: TlsIdentity, device: DeviceCredentials): object {
  const { signatureAlgorithm, hashAlgorithm, senderNonce } = challenge
  const [hash, padding] = [HASHES[hashAlgorithm], PADDINGS[signatureAlgorithm]]
  if (!hash || !padding) return { error: { errorType: SIGNATURE_ALGORITHM_UNAVAILABLE } }
  const signed = Buffer.concat([Buffer.from(senderNonce), tls.certificate.raw])
  const response = {
    signature: sign(hash, signed, { key: device.key, padding, saltLength: constants.RSA_PSS_SALTLEN_DIGEST }),
    clientAuthCertificate: device.certificate.raw,
    intermediateCertificate: device.intermediates?.map(({ raw }) => raw),
    signatureAlgorithm,
    hashAlgorithm,
    ...(senderNonce.length > 0 && { senderNonce }),
  }
  return { response }
}

/** With no device certificate the TLS one signs, for senders that want an answer and do not check its issuer. */
export function answerChallenge(message: CastMessage, tls: TlsIdentity, device: DeviceCredentials = tls): CastMessage {
  const asked = message.isBinary ? AUTH_MESSAGE.decode(Buffer.from(message.payload, 'base64')) : {}
  const { challenge } = asked as { challenge?: Challenge | null }
  if (!challenge || challenge.senderNonce.length > MAX_NONCE_BYTES) throw new Error('Its challenge is malformed')
  const payload = Buffer.from(AUTH_MESSAGE.encode(respond(challenge, tls, device)).finish()).toString('base64')
  return { source: message.destination, destination: message.source, namespace: DEVICE_AUTH, payload, isBinary: true }
}
