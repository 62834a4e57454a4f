// The objects in a carousel's modules (ETSI TS 102 809 §B.2.3). Each function throws a RangeError if a length lies.

const BIOP_MAGIC = 0x42494f50
const BIOP_PROFILE = 0x49534f06
const OBJECT_LOCATION = 0x49534f50

export interface ObjectLocation {
  carouselId: number
  moduleId: number
  key: string
}

export type CarouselObject = { content: Buffer } | { entries: { name: string; location: ObjectLocation }[] }

class Fields {
  #rest: Buffer

  constructor(bytes: Buffer) {
    this.#rest = bytes
  }

  get hasMore(): boolean {
    return this.#rest.length > 0
  }

  bytes(size: number): Buffer {
    if (size > this.#rest.length) throw new RangeError(`A field of ${size} bytes overruns its carousel object`)
    const field = this.#rest.subarray(0, size)
    this.#rest = this.#rest.subarray(size)
    return field
  }

  number(size: number): number {
    return this.bytes(size).readUIntBE(0, size)
  }

  /** A field that follows its own length. */
  sized(lengthSize: number): Buffer {
    return this.bytes(this.number(lengthSize))
  }
}

const textOf = (bytes: Buffer): string => bytes.toString().replace(/\0$/, '')

/** Nothing for an object in another service. */
function readReference(fields: Fields): ObjectLocation | undefined {
  fields.bytes(-fields.sized(4).length & 3)
  let location: ObjectLocation | undefined
  for (let profiles = fields.number(4); profiles; profiles--) {
    const tag = fields.number(4)
    const profile = new Fields(fields.sized(4))
    if (tag !== BIOP_PROFILE) continue
    for (let components = profile.number(2) & 0xff; components; components--) {
      const isLocation = profile.number(4) === OBJECT_LOCATION
      const component = new Fields(profile.sized(1))
      if (!isLocation) continue
      const [carouselId, moduleId] = [component.number(4), component.number(2)]
      component.bytes(2)
      location = { carouselId, moduleId, key: component.sized(1).toString('hex') }
    }
  }
  return location
}

function readDirectory(body: Fields): CarouselObject {
  const entries = []
  for (let left = body.number(2); left; left--) {
    const names = Array.from({ length: body.number(1) }, () => {
      const name = textOf(body.sized(1))
      body.sized(1)
      return name
    })
    body.bytes(1)
    const location = readReference(body)
    body.sized(2)
    if (location) entries.push({ name: names.join('/'), location })
  }
  return { entries }
}

export const readGateway = (info: Buffer): ObjectLocation | undefined => readReference(new Fields(info))

/** The files and directories, by key. */
export function readObjects(module: Buffer): Map<string, CarouselObject> {
  const objects = new Map<string, CarouselObject>()
  for (const messages = new Fields(module); messages.hasMore;) {
    if (messages.bytes(8).readUInt32BE() !== BIOP_MAGIC) throw new RangeError('A carousel object lacks its BIOP header')
    const message = new Fields(messages.sized(4))
    const key = message.sized(1).toString('hex')
    const kind = textOf(message.sized(4))
    message.sized(2)
    for (let contexts = message.number(1); contexts; contexts--) {
      message.bytes(4)
      message.sized(2)
    }
    const body = new Fields(message.sized(4))
    if (kind === 'fil') objects.set(key, { content: body.sized(4) })
    else if (kind === 'dir' || kind === 'srg') objects.set(key, readDirectory(body))
  }
  return objects
}
