import { getIptv, setIptv, type ImportReport, type IptvSources } from 'yagi:iptv'
import { defineStrings, useState, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'

const MAX_ADDRESS_LENGTH = 2048
const NONE: IptvSources = { playlist: '', guide: '' }

const useStrings = defineStrings({
  en: {
    title: 'IPTV',
    about: 'Adds the channels of an M3U playlist, with an XMLTV guide. Type a web address or the path of a file.',
    playlist: 'Playlist',
    guide: 'Guide (optional)',
    load: 'Load now',
    loading: 'Loading…',
    channels: (count: number) => (count === 1 ? 'One channel' : `${count} channels`),
    programmes: (count: number) => (count === 1 ? 'One programme' : `${count} programmes`),
    failed: 'Not loaded',
    passedOver: (count: number) => `${count} passed over`,
    line: (line: number) => `Line ${line}`,
    remove: 'Remove the playlist',
    removeQuestion: 'Remove the playlist?',
    removeWarning: 'Its channels and their programmes go. Recordings stay.',
  },
  de: {
    title: 'IPTV',
    about: 'Fügt die Sender einer M3U-Liste hinzu, mit XMLTV-Programm. Geben Sie eine Webadresse oder einen Pfad ein.',
    playlist: 'Senderliste',
    guide: 'Programm (optional)',
    load: 'Jetzt laden',
    loading: 'Wird geladen…',
    channels: (count: number) => (count === 1 ? 'Ein Sender' : `${count} Sender`),
    programmes: (count: number) => (count === 1 ? 'Eine Sendung' : `${count} Sendungen`),
    failed: 'Nicht geladen',
    passedOver: (count: number) => `${count} übersprungen`,
    line: (line: number) => `Zeile ${line}`,
    remove: 'Senderliste entfernen',
    removeQuestion: 'Senderliste entfernen?',
    removeWarning: 'Ihre Sender und deren Programm werden entfernt. Aufnahmen bleiben.',
  },
})

function Problems({ report }: { report: ImportReport }): Element {
  const strings = useStrings()
  const actions = report.problems.map(({ line, cause }, at): Action => ({
    id: String(at),
    title: strings.line(line),
    description: cause,
  }))
  return <Panel icon="tv" within={strings.title} title={strings.passedOver(report.passedOver)} actions={actions} />
}

export function Iptv(): Element {
  const strings = useStrings()
  const { attempt, confirm, open } = useFlow()
  const status = useLoaded(getIptv, { everyMs: 1000 })
  const [typed, setTyped] = useState<Partial<IptvSources>>({})
  const [isLoading, setLoading] = useState(false)
  const { sources: stored = NONE, reports = {} } = status.value ?? {}
  const sources = { ...stored, ...typed }

  function load(chosen: IptvSources): void {
    if (isLoading) return
    setTyped(chosen)
    setLoading(true)
    void attempt(setIptv(chosen).finally(() => setLoading(false)))
  }

  const field = (file: keyof IptvSources): Action => ({
    kind: 'editable',
    title: strings[file],
    value: sources[file],
    maxLength: MAX_ADDRESS_LENGTH,
    onChange: (address) => setTyped({ ...typed, [file]: address }),
  })

  function outcome(report: ImportReport | undefined, counted: (count: number) => string): Action[] {
    if (!report || report.failure || !stored.playlist) return []
    const title = counted(report.taken)
    if (!report.passedOver) return [{ kind: 'info', title }]
    const description = strings.passedOver(report.passedOver)
    return [{ title, description, hasNext: true, onSelect: () => open(<Problems report={report} />) }]
  }

  const actions: Action[] = [
    field('playlist'),
    field('guide'),
    {
      id: 'load',
      title: isLoading ? strings.loading : strings.load,
      isDisabled: !sources.playlist.trim(),
      onSelect: () => load(sources),
    },
    ...outcome(reports.playlist, strings.channels),
    ...outcome(reports.guide, strings.programmes),
  ]
  const question = { title: strings.removeQuestion, warning: strings.removeWarning, verb: strings.remove }
  if (stored.playlist) actions.push({ title: strings.remove, onSelect: () => confirm(question, () => load(NONE)) })
  const failure = reports.playlist?.failure ?? reports.guide?.failure
  const about = failure ? `${strings.failed}. ${failure}` : strings.about
  return <Panel icon="tv" title={strings.title} about={about} needs={status} actions={actions} />
}
