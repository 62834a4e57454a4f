import { factoryReset, findUpdates, getFirmware, installUpdate, onUpdateProgress, restart } from 'yagi:maintenance'
import type { UpdateOffer, UpdateProgress } from 'yagi:maintenance'
import { defineStrings, useEffect, useFormat, useState, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { Gauge } from '../gauge.tsx'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'
import { usePinGate } from '../parental/pin-gate.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Software',
    version: 'Version',
    none: 'You can go on watching while an update is installed.',
    installed: 'An update is ready. Restart the TV to use it.',
    failed: 'The last update did not start, so the TV went back to this version.',
    noUpdater: 'This TV does not update itself.',
    check: 'Look for updates',
    updates: 'Updates',
    updatesAbout: 'From the maker’s server, or from a disk that is plugged in.',
    upToDate: 'No update was found',
    noServer: 'The server could not be reached',
    install: (name: string) => `Install ${name}`,
    disk: 'From a disk',
    network: 'From the network',
    fetching: 'Fetching',
    installing: 'Installing',
    restart: 'Restart',
    restartQuestion: 'Restart the TV?',
    restartWarning: 'Recordings that are under way are interrupted.',
    reset: 'Factory reset',
    resetQuestion: 'Erase everything?',
    resetWarning: 'Channels, settings, apps and the recordings on the built-in disk are deleted for good.',
    erase: 'Erase and restart',
  },
  de: {
    title: 'Software',
    version: 'Version',
    none: 'Während ein Update installiert wird, können Sie weiter fernsehen.',
    installed: 'Ein Update ist bereit. Starten Sie den Fernseher neu.',
    failed: 'Das letzte Update startete nicht. Der Fernseher nutzt wieder diese Version.',
    noUpdater: 'Dieser Fernseher aktualisiert sich nicht selbst.',
    check: 'Nach Updates suchen',
    updates: 'Updates',
    updatesAbout: 'Vom Server des Herstellers oder von einem angeschlossenen Datenträger.',
    upToDate: 'Kein Update gefunden',
    noServer: 'Der Server ist nicht erreichbar',
    install: (name: string) => `${name} installieren`,
    disk: 'Vom Datenträger',
    network: 'Aus dem Netzwerk',
    fetching: 'Wird geladen',
    installing: 'Wird installiert',
    restart: 'Neu starten',
    restartQuestion: 'Fernseher neu starten?',
    restartWarning: 'Laufende Aufnahmen werden unterbrochen.',
    reset: 'Werkseinstellungen',
    resetQuestion: 'Alles löschen?',
    resetWarning: 'Sender, Einstellungen, Apps und die Aufnahmen im internen Speicher werden endgültig gelöscht.',
    erase: 'Löschen und neu starten',
  },
})

function Updates({ onChosen }: { onChosen: (offer: UpdateOffer) => unknown }): Element {
  const strings = useStrings()
  const format = useFormat()
  const { back } = useFlow()
  const search = useLoaded(findUpdates)
  const { offers = [], networkFailure } = search.value ?? {}
  const actions = offers.map((offer): Action => ({
    id: offer.id,
    title: strings.install(offer.name),
    description: `${strings[offer.source]} · ${format.bytes(offer.bytes)}`,
    onSelect() {
      back()
      onChosen(offer)
    },
  }))
  if (networkFailure)
    actions.push({ kind: 'info', icon: 'warning', title: strings.noServer, description: networkFailure })
  if (!actions.length) actions.push({ kind: 'info', icon: 'check', title: strings.upToDate })
  return (
    <Panel
      icon="download"
      within={strings.title}
      title={strings.updates}
      about={strings.updatesAbout}
      needs={search}
      actions={actions}
    />
  )
}

function Content(): Element {
  const strings = useStrings()
  const { attempt, confirm, open } = useFlow()
  const withPin = usePinGate()
  const [progress, setProgress] = useState<UpdateProgress | null>(null)
  // An update that was begun on an earlier visit tells of its end only through the firmware's state.
  const firmware = useLoaded(getFirmware, { everyMs: 5000 })
  const { version = '', slot = null, update = 'none' } = firmware.value ?? {}
  useEffect(() => onUpdateProgress(setProgress), [])
  useEffect(() => setProgress(null), [update])

  function install(offer: UpdateOffer): unknown {
    setProgress({ stage: 'fetching', percent: 0 })
    return attempt(installUpdate(offer).finally(() => setProgress(null)))
  }

  const askToRestart = (): void =>
    confirm({ title: strings.restartQuestion, warning: strings.restartWarning, verb: strings.restart }, () =>
      attempt(restart()),
    )
  const askToReset = (pin: string): void =>
    confirm({ title: strings.resetQuestion, warning: strings.resetWarning, verb: strings.erase }, () =>
      attempt(factoryReset(pin)),
    )
  const actions: Action[] = [
    { kind: 'info', title: strings.version, description: slot ? `${version} (${slot})` : version },
    { title: strings.check, hasNext: true, isDisabled: !slot, onSelect: () => open(<Updates onChosen={install} />) },
    { title: strings.restart, onSelect: askToRestart },
    { title: strings.reset, onSelect: () => withPin(askToReset) },
  ]
  return (
    <Panel
      icon="download"
      title={strings.title}
      about={slot ? strings[update] : strings.noUpdater}
      needs={firmware}
      actions={actions}
    >
      {progress && <Gauge name={strings[progress.stage]} value={progress.percent / 100} />}
    </Panel>
  )
}

export const software: SettingsPage = { link: 'software', icon: 'download', useStrings, Content }
