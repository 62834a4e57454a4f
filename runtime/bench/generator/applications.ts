// Yagi packages in a broadcast: their AIT (ETSI TS 102 809 §5.3), and the object carousel that carries them.

import { CONTROL_CODES, YAGI_APPLICATION_TYPE } from '../../protocol/signalling.ts'
import { CAROUSEL_ID, MAX_BLOCK_SIZE, objectCarousel } from './carousel.ts'
import { streamIdentifierDescriptor, type Component } from './components.ts'
import { concat, dvbText, loop, sized, uint16, uint32, type Bytes } from './fields.ts'
import { longSection } from './sections.ts'

const PRIVATE_SECTIONS = 0x05
const DSMCC_MESSAGES = 0x0b
const OBJECT_CAROUSEL_BROADCAST = 0x0007
const AIT_PERIOD_MS = 500
const SHORTEST_ROUND_MS = 500
const LABEL = 1
/** Profile 0, version 1.0.0. */
const PROFILE = [0, 0, 1, 0, 0]

export interface CarriedApp {
  name: string
  /** The package itself, for the carousel, or the URL that it is fetched from. */
  from: Uint8Array | string
  /** 1 by default. */
  organisationId?: number
  /** By default its place in the list, from 1. */
  applicationId?: number
  /** 'autostart' by default. */
  control?: keyof typeof CONTROL_CODES
  /** From 0 to 255; the highest starts. 1 by default. */
  priority?: number
  /** True by default. */
  isServiceBound?: boolean
}

export interface CarriageOptions {
  /** Of the AIT and the carousel. A receiver takes up a new package only under a new version. */
  version?: number
  componentTag?: number
  /** The carousel's rate. A small one goes round twice a second, and so takes less. */
  bitsPerSecond?: number
}

const descriptor = (tag: number, ...parts: Bytes[]): Buffer => concat([tag], sized(concat(...parts)))
const fileOf = (index: number): string => `app${index + 1}.zip`

/** The transport protocol descriptor (§5.3.6), and the path from there (§5.3.7). */
function location({ from }: CarriedApp, index: number, componentTag: number): Buffer[] {
  if (typeof from !== 'string')
    return [descriptor(0x02, [0, 1, LABEL, 0x7f, componentTag]), descriptor(0x15, Buffer.from(fileOf(index)))]
  const { origin, pathname, search } = new URL(from)
  return [
    descriptor(0x02, [0, 3, LABEL], sized(Buffer.from(`${origin}/`)), [0]),
    descriptor(0x15, Buffer.from(pathname.slice(1) + search)),
  ]
}

function entry(app: CarriedApp, index: number, componentTag: number): Buffer {
  const { organisationId = 1, applicationId = index + 1, control = 'autostart', priority = 1 } = app
  const flags = ((app.isServiceBound ?? true) ? 0x80 : 0) | 0x7f
  const descriptors = [
    descriptor(0x00, sized(PROFILE), [flags, priority, LABEL]),
    descriptor(0x01, Buffer.from('eng'), sized(dvbText([...app.name].slice(0, 60).join('')))),
    ...location(app, index, componentTag),
  ]
  return concat(uint32(organisationId), uint16(applicationId), [CONTROL_CODES[control]], loop(descriptors))
}

/** For a service's `components`: the AIT, and then the carousel if any app needs it. */
export function applicationComponents(apps: readonly CarriedApp[], options: CarriageOptions = {}): Component[] {
  const { version = 0, componentTag = 0xb0, bitsPerSecond = 1_000_000 } = options
  const entries = apps.map((app, index) => entry(app, index, componentTag))
  const ait: Component = {
    streamType: PRIVATE_SECTIONS,
    descriptors: [descriptor(0x6f, uint16(0x8000 | YAGI_APPLICATION_TYPE), [0xe0 | (version & 0x1f)])],
    repeated: {
      sections: [longSection(0x74, YAGI_APPLICATION_TYPE, concat(loop(), loop(entries)), { version })],
      periodMs: AIT_PERIOD_MS,
    },
  }
  const files = apps.flatMap(({ from }, index) => (typeof from === 'string' ? [] : { name: fileOf(index), from }))
  if (!files.length) return [ait]
  const root = Object.fromEntries(files.map(({ name }, index) => [name, index + 1]))
  const objects = [root, ...files.map(({ from }) => from)]
  const sections = objectCarousel(objects, { version: version & 0xff, blockSize: MAX_BLOCK_SIZE, componentTag })
  const bits = 8 * sections.reduce((size, { length }) => size + length, 0)
  const carousel: Component = {
    streamType: DSMCC_MESSAGES,
    descriptors: [
      streamIdentifierDescriptor(componentTag),
      descriptor(0x13, uint32(CAROUSEL_ID), [0]),
      descriptor(0x66, uint16(OBJECT_CAROUSEL_BROADCAST)),
    ],
    repeated: { sections, periodMs: Math.max(SHORTEST_ROUND_MS, (1000 * bits) / bitsPerSecond) },
  }
  return [ait, carousel]
}
