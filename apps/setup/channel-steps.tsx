import type { TVSource } from 'yagi:system'
import { Label, ProgressBar, useState, useTheme, View, type Element } from 'yagi:ui'
import { Step, useSteps, type Action, type Guidance } from 'yagi:ui/screens'
import { PinStep } from './last-steps.tsx'
import { useScan, type Scan } from './scan.ts'
import { useAnswer } from './state.ts'
import { useBreadcrumb, useStrings } from './strings.ts'

const NAMES_SHOWN = 8

const standardsOf = (source: TVSource): string => source.types.join(', ').toUpperCase()

/** The channels of inputs are synced instead. */
function isScannable(source: TVSource): source is TVSource & { type: Exclude<TVSource['type'], 'input'> } {
  return source.type !== 'input'
}

export function SourcesStep(): Element {
  const strings = useStrings()
  const steps = useSteps()
  const breadcrumb = useBreadcrumb('sources')
  const sources = useAnswer(async () => (await navigator.tv.getSources()).filter(isScannable), 'tunerchanged')
  const [unwanted, setUnwanted] = useState<TVSource[]>([])
  const wanted = sources?.filter((source) => !unwanted.includes(source)) ?? []
  const actions = sources?.map((source): Action => ({
    kind: 'checkbox',
    id: source.type,
    title: strings[source.type],
    description: standardsOf(source),
    isChecked: wanted.includes(source),
    onChange: (isWanted) =>
      setUnwanted(isWanted ? unwanted.filter((other) => other !== source) : [...unwanted, source]),
  }))
  const search = (): void => steps.push(<ScanStep sources={wanted} />)
  return (
    <Step
      guidance={{ breadcrumb, icon: 'antenna', title: strings.sources, description: strings.chooseSources }}
      isLoading={!sources}
      actions={
        actions?.length ? actions : [{ kind: 'info', title: strings.noSources, description: strings.noSourcesHelp }]
      }
      buttons={[
        { id: 'search', title: strings.search, autoFocus: true, isDisabled: !wanted.length, onSelect: search },
        { id: 'skip', title: strings.skip, onSelect: () => steps.push(<PinStep />) },
      ]}
    />
  )
}

function useScanGuidance(scan: Scan): Guidance {
  const strings = useStrings()
  const description = strings.found(scan.names.length)
  switch (scan.phase) {
    case 'running':
      return { icon: 'signal', title: strings.searching, description }
    case 'stopped':
      return { icon: 'stop', title: strings.stopped, description }
    case 'failed':
      return { icon: 'warning', title: strings.failed, description: scan.cause }
    case 'completed':
      return scan.names.length
        ? { icon: 'check', title: description }
        : { icon: 'warning', title: strings.empty, description: strings.emptyHelp }
  }
}

function ScanDetails({ scan }: { scan: Scan }): Element {
  const strings = useStrings()
  const { spacing } = useTheme()
  const hiddenCount = scan.names.length - NAMES_SHOWN
  const latest = scan.names.slice(-NAMES_SHOWN).reverse().join(' · ')
  return (
    <View gap={spacing.md}>
      {scan.phase === 'running' && <ProgressBar value={scan.progress} />}
      {scan.phase === 'running' && scan.source && isScannable(scan.source) && (
        <Label>{`${strings[scan.source.type]} (${standardsOf(scan.source)}) · ${Math.floor(scan.progress * 100)} %`}</Label>
      )}
      {latest !== '' && (
        <Label tone="muted" lines={3}>
          {hiddenCount > 0 ? `${latest} ${strings.andMore(hiddenCount)}` : latest}
        </Label>
      )}
    </View>
  )
}

function ScanStep({ sources }: { sources: TVSource[] }): Element {
  const strings = useStrings()
  const steps = useSteps()
  const { scan, stop, restart } = useScan(sources)
  const guidance = { ...useScanGuidance(scan), breadcrumb: useBreadcrumb('scan') }
  const goOn = (): void => steps.push(<PinStep />)
  const again: Action = { title: strings.again, onSelect: restart }

  function actions(): Action[] {
    if (scan.phase === 'running') return [{ title: strings.stop, onSelect: stop }]
    if (scan.names.length) return [{ title: strings.next, hasNext: true, onSelect: goOn }, again]
    return [
      again,
      { title: strings.otherSource, onSelect: () => steps.popTo('sources') },
      { title: strings.otherCountry, onSelect: () => steps.popTo('country') },
      { title: strings.later, hasNext: true, onSelect: goOn },
    ]
  }

  return (
    <Step guidance={guidance} actions={actions()}>
      <ScanDetails scan={scan} />
    </Step>
  )
}
