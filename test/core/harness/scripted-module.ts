// A module's side of EN 50221, in hex, sharing no code with the host's.

const RESOURCES = { manager: '00010041', application: '00020041', ca: '00030041', time: '00240041', mmi: '00400041' }

type Resource = keyof typeof RESOURCES

const hex = (value: number, size = 1) => value.toString(16).padStart(size * 2, '0')

export const ascii = (text: string) => Buffer.from(text, 'latin1').toString('hex')

export function object(tag: string, body = ''): string {
  const size = body.length / 2
  return tag + (size < 0x80 ? hex(size) : `82${hex(size, 2)}`) + body
}

export class ScriptedModule {
  name = 'Scripted'
  caSystemIds = [0x0b00]
  capacity = 2
  isEntitled = true
  answersQueries = true
  isMute = false
  /** Each object from the host since the last reset. */
  heard: { tag: string; body: string }[] = []
  /** Each other SPDU from the host since the last reset. */
  control: string[] = []
  /** Sends an SPDU. */
  send: (spdu: string) => void = () => {}
  #changed = () => {}
  readonly #sessions = new Map<string, string>()
  readonly #pidsByService = new Map<number, number[]>()

  constructor(script: Partial<ScriptedModule> = {}) {
    Object.assign(this, script)
  }

  get clearPids(): number[] {
    return this.isEntitled ? [...this.#pidsByService.values()].flat() : []
  }

  bodiesOf(tag: string): string[] {
    return this.heard.filter((other) => other.tag === tag).map(({ body }) => body)
  }

  start(send: (spdu: string) => void, changed: () => void): void {
    this.send = send
    this.#changed = changed
    this.heard = []
    this.control = []
    this.#sessions.clear()
    this.#pidsByService.clear()
    if (!this.isMute) this.open('manager')
  }

  open(resource: Resource): void {
    this.send(`9104${RESOURCES[resource]}`)
  }

  say(resource: Resource, tag: string, body = ''): void {
    this.send(`9002${this.#sessions.get(RESOURCES[resource])}${object(tag, body)}`)
  }

  take(spdu: string): void {
    if (spdu.startsWith('920700')) this.#sessions.set(spdu.slice(6, 14), spdu.slice(14))
    if (!spdu.startsWith('9002')) return void this.control.push(spdu)
    const tag = spdu.slice(8, 14)
    const body = spdu.slice(16 + 2 * Math.max(0, parseInt(spdu.slice(14, 16), 16) - 0x80))
    this.heard.push({ tag, body })
    if (tag === '9f8010') this.say('manager', '9f8011')
    if (tag === '9f8012') this.say('manager', '9f8010')
    if (tag === '9f8011') for (const resource of ['application', 'ca', 'time'] as const) this.open(resource)
    if (tag === '9f8020') this.say('application', '9f8021', `0112345678${hex(this.name.length)}${ascii(this.name)}`)
    if (tag === '9f8022') this.open('mmi')
    if (tag === '9f8030') this.say('ca', '9f8031', this.caSystemIds.map((id) => hex(id, 2)).join(''))
    if (tag === '9f8032') this.#takeCaPmt(Buffer.from(body, 'hex'))
  }

  #takeCaPmt(pmt: Buffer): void {
    const serviceId = pmt.readUInt16BE(1)
    const pids: number[] = []
    let command: number | undefined
    for (let at = 4; at < pmt.length; at += 3) {
      const length = pmt.readUInt16BE(at) & 0xfff
      if (length) command = pmt[at + 2]
      at += 2 + length
      if (at < pmt.length) pids.push(pmt.readUInt16BE(at + 1) & 0x1fff)
    }
    if (pmt[0] === 3) this.#pidsByService.clear()
    const hasRoom = this.#pidsByService.has(serviceId) || this.#pidsByService.size < this.capacity
    const answer = !hasRoom ? 'f3' : this.isEntitled ? '81' : 'f1'
    if (command === 3 && this.answersQueries) this.say('ca', '9f8033', `${hex(serviceId, 2)}c1${answer}`)
    if (command === 1 && hasRoom) this.#pidsByService.set(serviceId, pids)
    if (command === 4) this.#pidsByService.delete(serviceId)
    this.#changed()
  }
}
