import type { TVSource } from 'yagi:system'
import { defineStrings, useEffect, useState, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { Gauge } from '../gauge.tsx'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'
import { useChannelStrings } from './strings.ts'

const useStrings = defineStrings({
  en: {
    title: 'Scan for channels',
    about: 'Choose where to look. A scan goes on if you leave this screen.',
    afresh: 'Start afresh',
    afreshHint: 'Drops the channels found before',
    stop: 'Stop the scan',
    completed: 'The scan is complete.',
    stopped: 'The scan was stopped.',
    nothing: 'Nothing was found. Check the cable, and try again.',
  },
  de: {
    title: 'Sendersuchlauf',
    about: 'Wählen Sie den Empfangsweg. Der Suchlauf läuft weiter, wenn Sie diese Seite verlassen.',
    afresh: 'Von vorn beginnen',
    afreshHint: 'Verwirft die bisherigen Sender',
    stop: 'Suchlauf beenden',
    completed: 'Der Suchlauf ist abgeschlossen.',
    stopped: 'Der Suchlauf wurde beendet.',
    nothing: 'Nichts gefunden. Prüfen Sie das Kabel und versuchen Sie es erneut.',
  },
})

interface Report {
  source: TVSource
  state: 'scanning' | 'completed' | 'stopped'
  progress: number
  channelsFound: number
}

/** The scan that is running, whoever started it, or the last that ended while this was shown. */
function useReport(sources: TVSource[] = []): Report | undefined {
  const [report, setReport] = useState<Report | undefined>(undefined)
  useEffect(() => {
    const unfollows = sources.map((source) => {
      const follow = (): void => {
        if (source.scanProgress) setReport({ source, state: 'scanning', ...source.scanProgress })
      }
      const end = ({ state }: { state: string | null }): void => {
        if (state !== 'completed' && state !== 'stopped') return follow()
        setReport((last) => {
          const { progress = 0, channelsFound = 0 } = last?.state === 'scanning' ? last : {}
          return { source, state, channelsFound, progress: state === 'completed' ? 1 : progress }
        })
      }
      follow()
      source.addEventListener('scanprogress', follow)
      source.addEventListener('scanningstatechanged', end)
      return () => {
        source.removeEventListener('scanprogress', follow)
        source.removeEventListener('scanningstatechanged', end)
      }
    })
    return () => unfollows.forEach((unfollow) => unfollow())
  }, [
    sources
      .map(({ type }) => type)
      .sort()
      .join(),
  ])
  return report
}

/** The channels of inputs are synced instead. */
function isScannable(source: TVSource): source is TVSource & { type: Exclude<TVSource['type'], 'input'> } {
  return source.type !== 'input'
}

export function Scan(): Element {
  const strings = { ...useChannelStrings(), ...useStrings() }
  const { attempt } = useFlow()
  const sources = useLoaded(async () => (await navigator.tv.getSources()).filter(isScannable))
  const report = useReport(sources.value)
  const [isRescanned, setRescanned] = useState(false)

  function actions(): Action[] {
    if (report?.state === 'scanning')
      return [{ title: strings.stop, icon: 'stop', onSelect: () => attempt(report.source.stopScanning()) }]
    if (!sources.value?.length) return [{ kind: 'info', icon: 'warning', title: strings.noTuner }]
    return [
      ...sources.value.map((source): Action => ({
        title: strings[source.type],
        icon: 'search',
        onSelect: () => attempt(source.startScanning({ isRescanned })),
      })),
      {
        kind: 'checkbox',
        title: strings.afresh,
        description: strings.afreshHint,
        isChecked: isRescanned,
        onChange: setRescanned,
      },
    ]
  }

  function about(): string {
    if (!report || report.state === 'scanning') return strings.about
    return report.state === 'completed' && !report.channelsFound ? strings.nothing : strings[report.state]
  }

  return (
    <Panel
      icon="search"
      within={strings.channels}
      title={strings.title}
      about={about()}
      needs={sources}
      actions={actions()}
    >
      {report && <Gauge name={strings.found(report.channelsFound)} value={report.progress} />}
    </Panel>
  )
}
