import { isWebAddress, type ImportReport } from '../../protocol/iptv.ts'
import { parseUrl } from '../network/urls.ts'
import { detached } from './text.ts'

const MAX_PROBLEMS = 50

export function newReport(): ImportReport {
  return { taken: 0, passedOver: 0, problems: [] }
}

export function passOver(report: ImportReport, line: number, cause: string): void {
  if (report.passedOver++ < MAX_PROBLEMS)
    report.problems.push({ line, cause: detached(cause.replace(/\p{Cc}/gu, ' ')) })
}

/** Providers put passwords in a URL's folders and query, so those stay out of messages. */
export function shownAddress(address: string): string {
  if (!isWebAddress(address)) return address
  const url = parseUrl(address)
  return url ? url.origin + url.pathname.replace(/^\/.+\//, '/…/') : 'the URL'
}

export function linesOf(address: string, { passedOver, problems }: ImportReport): string[] {
  const file = shownAddress(address)
  return [
    ...problems.map(({ line, cause }) => `${file}, line ${line}: ${cause}; passed over`),
    ...(passedOver > problems.length ? [`${file}: ${passedOver - problems.length} more were passed over`] : []),
  ]
}
