// The report of `yagi inspect`, for people to read.

import type { Indicators } from '../host/parser/health.ts'
import type { Report, ReportedService } from '../host/parser/report.ts'
import { printable } from './terminal.ts'

/** Of each kind. `--json` has them all. */
const MAX_LISTED = 20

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

function describeIndicators(indicators: Indicators): string {
  const entries = Object.entries(indicators)
  const raised = entries.flatMap(([name, count]) => (count ? `${name} ${count}` : []))
  const unmeasured = entries.flatMap(([name, count]) => (count === null ? name : []))
  return joined(
    [raised.join(', ') || 'no errors', unmeasured.length && `(not measurable: ${unmeasured.join(', ')})`],
    ' ',
  )
}

function section(title: string, lines: string[]): string[] {
  const rest = lines.length - MAX_LISTED
  return lines.length
    ? ['', title, ...lines.slice(0, MAX_LISTED).map((line) => `  ${line}`), ...(rest > 0 ? [`  and ${rest} more`] : [])]
    : []
}

function describeData({ applications, alerts, cues, carousel, subtitles }: Report): string[] {
  return [
    ...section(
      'Applications',
      applications.map(({ name, url, organisationId, applicationId }) =>
        joined([`${organisationId}.${applicationId}`, name, url], ' '),
      ),
    ),
    ...section(
      'Alerts',
      alerts.map((alert) => joined([alert.eventCode, 'text' in alert && alert.text], ' ')),
    ),
    ...section(
      'Cues',
      cues.map(({ pid, command, pts }) => joined([`PID ${pid}`, command, pts !== undefined && `at ${pts}`], ' ')),
    ),
    ...section(
      'Carousel',
      carousel.map(({ path, size }) => `${path} (${size} bytes)`),
    ),
    ...section(
      'Subtitles',
      subtitles.map(({ pid, page, text }) => `PID ${pid} page ${page}: ${text}`),
    ),
  ]
}

export function summarise(report: Report): string {
  const errors = Object.entries(report.errors).filter(([, count]) => count)
  const rows = {
    Stream: `${report.standard.toUpperCase()}, ${report.packets} packets of ${report.packetSize} bytes on ${report.pids.length} PIDs`,
    Duration: report.durationMs && `${(report.durationMs / 1000).toFixed(1)} s`,
    Multiplex: report.transportStreamId,
    Network: joined([report.originalNetworkId, report.networkName], ' ') || undefined,
    Time: report.time,
    Guide: `${report.eventCount} events`,
    'Priority 1': describeIndicators(report.tr101290.priority1),
    'Priority 2': describeIndicators(report.tr101290.priority2),
    Errors: errors.map(([reason, count]) => `${reason} ${count}`).join(', ') || 'none',
  }
  const head = Object.entries(rows).flatMap(([label, value]) =>
    value === undefined ? [] : `${label.padEnd(10)} ${value}`,
  )
  return [...head, ...report.services.flatMap(describeService), ...describeData(report)].map(printable).join('\n')
}
