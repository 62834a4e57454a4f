// Gets a picture's bytes and decodes them. No source is ever a file.

import { Image, createCanvas, type Canvas } from '@napi-rs/canvas'
import { DEFAULT_RECEIVER } from '../../protocol/cast.ts'
import type { ImageProps } from '../../protocol/scene.ts'
import { classifyAddress } from '../network/addresses.ts'
import { download } from '../network/download.ts'
import { Gate } from '../network/gate.ts'
import { declaredHosts, type Policy } from '../network/hosts.ts'
import { collectGarbage } from './garbage.ts'
import { sizeOfImage, type Size } from './image-header.ts'
import type { ImageOwner } from './images.ts'

const USUAL_LIMITS = { maxBytes: 4 << 20, maxPixels: 4096 * 2160 }
/** A photo that is cast comes as the phone took it. */
const PHOTO_LIMITS = { maxBytes: 12 << 20, maxPixels: 4160 * 3120 }
const TIMEOUT_MS = 15_000

const limitsOf = ({ id }: ImageOwner): typeof USUAL_LIMITS => (id === DEFAULT_RECEIVER.id ? PHOTO_LIMITS : USUAL_LIMITS)

/** System apps show the posters of other apps, wherever those are. The gate still keeps them from the TV's own ports. */
const ANY_WEB_SERVER: Policy = {
  allowsHost: (_, port) => port >= 1024 || port === 80 || port === 443,
  allowsAddress: (address) => classifyAddress(address) !== 'link-local',
}

export async function fetchImage(src: string, owner: ImageOwner, stop: AbortSignal): Promise<Buffer> {
  const { trust, hosts } = owner
  const { maxBytes } = limitsOf(owner)
  const inline = /^data:[^,]*;base64,/i.exec(src)
  if (inline) return Buffer.from(src.slice(inline[0].length), 'base64')
  if (!/^\s*https?:/i.test(src)) throw new Error('it is neither an http(s) URL nor a base64 data: URL')
  const gate = new Gate(trust === 'system' ? ANY_WEB_SERVER : declaredHosts(hosts))
  return download(gate, src, { maxBytes, timeoutMs: TIMEOUT_MS, stop })
}

/** Only the pixels that are shown are kept. */
export async function decodeImage(
  bytes: Buffer,
  owner: ImageOwner,
  { width, height }: Size,
  fit: ImageProps['fit'],
): Promise<Canvas> {
  const { maxPixels } = limitsOf(owner)
  const size = sizeOfImage(bytes)
  if (!size) throw new Error('it is not a PNG, JPEG, WebP or GIF')
  if (size.width * size.height > maxPixels)
    throw new Error(`its ${size.width} by ${size.height} pixels are over the limit of ${maxPixels}`)
  const image = new Image()
  image.src = bytes
  await image.decode()
  const [across, down] = [width / image.width, height / image.height]
  const scale = fit === 'contain' ? Math.min(across, down) : Math.max(across, down)
  const drawn = fit === 'fill' ? { width, height } : { width: image.width * scale, height: image.height * scale }
  const scaled = createCanvas(width, height)
  const context = scaled.getContext('2d')
  context.imageSmoothingQuality = 'medium'
  context.drawImage(image, (width - drawn.width) / 2, (height - drawn.height) / 2, drawn.width, drawn.height)
  // A canvas keeps what was drawn on it, and so the picture at its full size. A copy of its pixels does not.
  const canvas = createCanvas(width, height)
  canvas.getContext('2d').putImageData(context.getImageData(0, 0, width, height), 0, 0)
  scaled.width = 1
  image.src = Buffer.alloc(0)
  collectGarbage(8 * width * height)
  return canvas
}
