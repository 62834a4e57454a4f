// ISDB's emergency warning system: a warning lasts while its start flag is on the air (ARIB STD-B10 part 2, §6.2.24).

import type { Multiplex } from '../../protocol/multiplex.ts'
import type { Emergency } from '../../protocol/tables.ts'
import type { Basis } from '../basis.ts'
import { PRIORITY, type Alert } from './alert.ts'
import { areaCode, isInAreas } from './location.ts'
import type { Presenter } from './presenter.ts'

const MAX_WARNINGS = 64

export function followIsdbWarnings(basis: Basis, presenter: Presenter): void {
  const { port, boot, settings, arbiter, channels, clients } = basis
  /** Those that have started, each with where it was last heard. */
  const warnings = new Map<string, { carrier: string; route: number }>()

  function alertOf({ originalNetworkId }: Multiplex, { serviceId, category, areaCodes }: Emergency): Alert {
    const isTsunami = category === 2 && boot.country === 'JP'
    return {
      id: `EWS.${originalNetworkId}.${serviceId}.${category}`,
      eventCode: 'EWS',
      priority: PRIORITY.high,
      title: isTsunami ? 'Tsunami warning' : 'Emergency warning',
      text: 'An emergency warning is being broadcast.',
      regions: areaCodes.map(areaCode),
      retunes: true,
      isUrgent: true,
      findDetails: () =>
        channels.all.find((other) => other.originalNetworkId === originalNetworkId && other.serviceId === serviceId),
    }
  }

  function withdraw(id: string): void {
    warnings.delete(id)
    presenter.withdraw(id)
  }

  port.on('parser.multiplex', ({ route, multiplex }) => {
    const { originalNetworkId, transportStreamId, emergencies = [], awaited } = multiplex
    if (originalNetworkId === undefined) return
    const carrier = `${originalNetworkId}.${transportStreamId}`
    const active = emergencies
      .filter(({ isActive, areaCodes }) => isActive && isInAreas(areaCodes, settings.get('alertLocation')))
      .map((emergency) => alertOf(multiplex, emergency))
    for (const alert of active) {
      const isFull = !warnings.has(alert.id) && warnings.size >= MAX_WARNINGS
      if (isFull) warnings.delete([...warnings.keys()][0] ?? '')
      warnings.set(alert.id, { carrier, route })
    }
    // Stations signal one warning for each of their services. The viewer needs only the first.
    const [first] = active
    if (first) presenter.offer(first)
    // A parser that has just started may not have come to the table with the warning yet.
    const isComplete = awaited.every((part) => part === 'events')
    for (const [id, heard] of warnings) {
      const isMissing = heard.carrier === carrier && !active.some((alert) => alert.id === id)
      if (isMissing && (heard.route === route || isComplete)) withdraw(id)
    }
  })

  // With no channel to keep a tuner on its multiplex, the end of a warning would never be heard.
  arbiter.on('changed', () => {
    const { view } = presenter
    const heard = view && (!view.channel || clients.isStandby) && warnings.get(view.id)
    if (heard && !arbiter.isReceiving(heard.route)) withdraw(view.id)
  })
}
