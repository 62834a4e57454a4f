// DIAL: a sender asks after, launches and stops installed apps, under the same rules as one that casts.

import type { InstalledApp } from '../../protocol/apps.ts'
import type { DialOutcome, DialRequest } from '../../protocol/cast-discovery.ts'
import type { Basis } from '../basis.ts'
import type { Guests } from './guests.ts'
import type { Television } from './television.ts'

/** A native sender has no origin. One that has must be listed by the app, in full or as `https://*.host`. */
function allowsOrigin(app: InstalledApp, origin: string | null): boolean {
  if (origin === null) return true
  const given = origin.toLowerCase()
  const parent = given.replace(/^https:\/\/[a-z\d-]+\./, 'https://*.')
  return app.dial?.origins.some((allowed) => [given, parent].includes(allowed.toLowerCase())) ?? false
}

export function startDial({ port, clients }: Basis, tv: Television, guests: Guests): void {
  async function decide({ action, name, address, origin, payload }: DialRequest): Promise<DialOutcome> {
    const app = (await port.call('apps.installed', {})).find(({ dial }) => dial?.name === name)
    if (!app) return 'unknown'
    if (!allowsOrigin(app, origin)) return 'refused'
    // An app in the background counts as stopped, so that a sender launches it to bring it forward.
    const state = (): DialOutcome => (clients.front?.id === app.id ? 'running' : 'stopped')
    if (action === 'status' || (action === 'stop' && state() === 'stopped')) return state()

    if (!tv.mayTakeScreen) return 'unavailable'
    if (!(await guests.admit(address))) return 'refused'
    // Again, as the viewer may have taken long.
    if (!tv.mayTakeScreen) return 'unavailable'
    if (action === 'launch') {
      tv.wake()
      await tv.parts.lifeCycle.launch(app.id, payload || undefined)
    } else await port.call('apps.stop', { id: app.id })
    return 'running'
  }

  async function answer(details: DialRequest): Promise<void> {
    let outcome: DialOutcome = 'unavailable'
    try {
      outcome = await decide(details)
    } finally {
      port.tell('cast.answerDial', { request: details.request, outcome })
    }
  }

  port.on('cast.dialed', (details) => port.detach(answer(details)))
}
