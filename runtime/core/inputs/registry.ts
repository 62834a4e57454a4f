import { SCRIPT_ID } from '../../protocol/apps.ts'
import { NamedError } from '../../protocol/calls.ts'
import { BUILT_IN_INPUT, type InputDeclaration, type InputView, type StoredInput } from '../../protocol/inputs.ts'
import type { StreamAccess } from '../../protocol/streams.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'

const FIRST_USER_PORT = 1024
const ORIGIN = /^(https?):\/\/([\w.-]+|\[[\da-f:]+\])(?::(\d+))?(?:[/?#]|$)/

/** `pattern` is one of a manifest's hosts. A URL in any unusual form is on none. */
function isOnHost(url: string, pattern: string): boolean {
  const [, scheme, host, port = scheme === 'https' ? '443' : '80'] = ORIGIN.exec(url.toLowerCase()) ?? []
  const [, name = '', allowed] = /^(.*?)(?::(\d+))?$/.exec(pattern.toLowerCase()) ?? []
  const isPortAllowed = allowed ? allowed === port : port === '80' || port === '443' || Number(port) >= FIRST_USER_PORT
  return host !== undefined && isPortAllowed && (name.startsWith('*.') ? host.endsWith(name.slice(1)) : host === name)
}

/** The inputs that have declared themselves. They are kept, so that their channels play while no app runs. */
export class Registry {
  constructor(private readonly basis: Pick<Basis, 'port' | 'settings' | 'channels'>) {
    // Nothing could start a script again.
    this.forget(SCRIPT_ID)
  }

  get apps(): string[] {
    return Object.keys(this.#stored)
  }

  get(app: string): StoredInput | undefined {
    return Object.hasOwn(this.#stored, app) ? this.#stored[app] : undefined
  }

  require(app: string): StoredInput {
    const input = this.get(app)
    if (!input) throw new NamedError('NotFoundError', `${app} has defined no input`)
    return input
  }

  viewOf(app: string, appName = app): InputView {
    const { name = appName, isSetUp, syncedAtMs, failure } = this.require(app)
    const { supplied } = this.basis.channels
    const firstChannel = supplied.ordered.find(({ input }) => input?.app === app)?.id
    return { app, name, isSetUp, channelCount: supplied.countOf(app), firstChannel, syncedAtMs, failure }
  }

  accessOf(app: string): StreamAccess {
    const input = this.get(app)
    return input?.isFirmware && app === BUILT_IN_INPUT ? 'viewer' : { hosts: input?.hosts ?? [] }
  }

  /** System apps fetch logos and posters, so they must be ones that the input could fetch itself. */
  checkImage(app: string, url: string | undefined): void {
    const access = url === undefined || /^data:/i.test(url) ? 'viewer' : this.accessOf(app)
    if (access !== 'viewer' && !access.hosts.some((pattern) => isOnHost(url ?? '', pattern)))
      throw new NamedError('SecurityError', `The image ${url?.slice(0, 200)} is not on one of the app's hosts`)
  }

  declare({ id, trust, hosts = [] }: Client, declaration: InputDeclaration): void {
    const { isSetUp = false, syncedAtMs, failure } = this.get(id) ?? {}
    const isFirmware = trust === 'system'
    this.#save(id, {
      ...declaration,
      hosts,
      isFirmware,
      isSetUp: isSetUp || !declaration.needsSetUp,
      syncedAtMs,
      failure,
    })
  }

  change(app: string, changes: Partial<StoredInput>): void {
    this.#save(app, { ...this.require(app), ...changes })
  }

  /** With its channels and their programmes. */
  forget(app: string): void {
    if (!this.get(app)) return
    const { channels, settings } = this.basis
    channels.supplied.remove(channels.supplied.of(app).map(({ id }) => id))
    settings.set('inputs', Object.fromEntries(Object.entries(this.#stored).filter(([id]) => id !== app)))
  }

  /** An app can be removed while the core does not run. */
  async sweep(): Promise<void> {
    const removable = this.apps.filter((app) => app !== SCRIPT_ID && !this.get(app)?.isFirmware)
    if (!removable.length) return
    const installed = await this.basis.port.call('apps.installed', {})
    for (const app of removable) if (!installed.some(({ id }) => id === app)) this.forget(app)
  }

  get #stored(): Record<string, StoredInput> {
    return this.basis.settings.get('inputs') ?? {}
  }

  #save(app: string, input: StoredInput): void {
    if (JSON.stringify(input) !== JSON.stringify(this.get(app)))
      this.basis.settings.set('inputs', { ...this.#stored, [app]: input })
  }
}
