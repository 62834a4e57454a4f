import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import { BUILT_IN_INPUT } from '../../protocol/inputs.ts'
import { MAX_ADDRESS_CHARS, type ImportReport, type IptvApi } from '../../protocol/iptv.ts'
import type { IptvSources, IptvStatus } from '../../protocol/iptv.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Clock } from '../clock.ts'

const UNSET: IptvStatus = { sources: { playlist: '', guide: '' }, reports: {} }

const address = v.pipe(v.string(), v.trim(), v.maxLength(MAX_ADDRESS_CHARS))

/** Keeps the viewer's choice of files, and lets the built-in input have those read, and no others. */
export function startIptv({ port, settings, clients, api }: Basis, clock: Clock): void {
  const status = (): IptvStatus => settings.get('iptv') ?? UNSET

  const step = <Result>(run: (sources: IptvSources) => Promise<Result>) =>
    ({
      permission: 'system',
      schema: NO_PARAMS,
      run(_: unknown, client: number): Promise<Result> {
        if (clients.get(client)?.id === BUILT_IN_INPUT) return run(status().sources)
        throw new NamedError('SecurityError', 'Only the built-in input may read the playlist')
      },
    }) as const

  function note(file: keyof IptvSources, report: ImportReport | null): void {
    const { sources, reports } = status()
    settings.set('iptv', { sources, reports: { ...reports, [file]: report ?? undefined } })
    if (report?.failure) throw new NamedError('NotReadableError', report.failure)
  }

  api.serve<IptvApi>({
    'iptv.status': { permission: 'system', schema: NO_PARAMS, run: status },
    'iptv.setSources': {
      permission: 'system',
      schema: v.object({ playlist: address, guide: address }),
      run: (sources) => settings.set('iptv', { sources, reports: {} }),
    },
    'iptv.readPlaylist': step(async ({ playlist }) =>
      note('playlist', await port.call('iptv.readPlaylist', { address: playlist })),
    ),
    'iptv.nextChannels': step(() => port.call('iptv.nextChannels', {})),
    'iptv.readGuide': step(async ({ guide }) =>
      note('guide', await port.call('iptv.readGuide', { address: guide, nowMs: clock.nowMs })),
    ),
  })
}
