// The report of `yagi inspect`, for people to read.

import type { Report, ReportedService } from '../host/parser/report.ts'
import { printable } from './terminal.ts'

function hex(value: number): string {
  return `0x${value.toString(16).padStart(4, '0')}`
}

function joined(parts: unknown[], separator: string): string {
  return parts.filter(Boolean).join(separator)
}

function describeService({
  serviceId,
  name,
  provider,
  number,
  scrambled,
  caSystemIds,
  tracks,
}: ReportedService): string[] {
  const facts = [
    number && `channel ${number}`,
    provider,
    scrambled && 'scrambled',
    caSystemIds.length && `CA ${caSystemIds.map(hex).join(' ')}`,
  ]
  return [
    '',
    joined([joined([`Service ${serviceId}`, name], ': '), ...facts], ', '),
    ...tracks.map(({ pid, kind, codec, language }) =>
      `  PID ${String(pid).padEnd(5)} ${joined([kind.padEnd(9), codec, language], ' ')}`.trimEnd(),
    ),
  ]
}

export function summarise(report: Report): string {
  const errors = Object.entries(report.errors).filter(([, count]) => count)
  const rows = {
    Stream: `${report.standard.toUpperCase()}, ${report.packets} packets of ${report.packetSize} bytes on ${report.pids.length} PIDs`,
    Multiplex: report.transportStreamId,
    Network: joined([report.originalNetworkId, report.networkName], ' ') || undefined,
    Time: report.time,
    Guide: `${report.eventCount} events`,
    Errors: errors.map(([reason, count]) => `${reason} ${count}`).join(', ') || 'none',
  }
  const head = Object.entries(rows).flatMap(([label, value]) =>
    value === undefined ? [] : `${label.padEnd(10)} ${value}`,
  )
  return [...head, ...report.services.flatMap(describeService)].map(printable).join('\n')
}
