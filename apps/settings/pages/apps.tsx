import { closeApp, launchApp, listApps, removeApp, type AppView } from 'yagi:apps'
import { defineStrings, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Apps',
    about: 'Open, stop and remove the apps on this TV.',
    empty: 'No apps are installed',
    gallery: 'Component gallery',
    galleryHint: 'What apps are built from',
    version: 'Version',
    running: 'Running',
    stopped: 'Not running',
    open: 'Open',
    stop: 'Stop',
    remove: 'Remove',
    removeQuestion: (name: string) => `Remove ${name}?`,
    removeWarning: 'Everything that it has stored is deleted too.',
    may: 'This app may',
    tv: 'Show channels and read the guide',
    scan: 'Scan and change channels',
    inputs: 'Add channels of its own',
    record: 'Make recordings',
    system: 'Change the TV’s settings',
  },
  de: {
    title: 'Apps',
    about: 'Apps auf diesem Fernseher öffnen, beenden und entfernen.',
    empty: 'Keine Apps installiert',
    gallery: 'Komponentengalerie',
    galleryHint: 'Woraus Apps gebaut sind',
    version: 'Version',
    running: 'Läuft',
    stopped: 'Läuft nicht',
    open: 'Öffnen',
    stop: 'Beenden',
    remove: 'Entfernen',
    removeQuestion: (name: string) => `${name} entfernen?`,
    removeWarning: 'Auch alle gespeicherten Daten der App werden gelöscht.',
    may: 'Diese App darf',
    tv: 'Sender zeigen und das Programm lesen',
    scan: 'Sender suchen und ändern',
    inputs: 'Eigene Sender hinzufügen',
    record: 'Sendungen aufnehmen',
    system: 'Einstellungen ändern',
  },
})

function summaryOf({ version, state }: AppView, strings: ReturnType<typeof useStrings>): string {
  return `${strings.version} ${version} · ${state === 'stopped' ? strings.stopped : strings.running}`
}

function AppDetails({ listed }: { listed: AppView }): Element {
  const strings = useStrings()
  const { attempt, confirm, back } = useFlow()
  const app = useLoaded(listApps).value?.find(({ id }) => id === listed.id) ?? listed
  const remove = (): void =>
    confirm({ title: strings.removeQuestion(app.name), warning: strings.removeWarning, verb: strings.remove }, () =>
      attempt(removeApp(app.id), back),
    )
  const actions: Action[] = [
    { title: strings.open, icon: 'play', onSelect: () => attempt(launchApp(app.id)) },
    {
      title: strings.stop,
      icon: 'stop',
      isDisabled: app.state === 'stopped',
      onSelect: () => attempt(closeApp(app.id)),
    },
    { title: strings.remove, icon: 'trash', onSelect: remove },
    ...app.permissions.map((id): Action => ({ kind: 'info', id, title: strings.may, description: strings[id] })),
  ]
  return <Panel icon="apps" within={strings.title} title={app.name} about={summaryOf(app, strings)} actions={actions} />
}

function Content(): Element {
  const strings = useStrings()
  const { attempt, open } = useFlow()
  const loaded = useLoaded(listApps)
  const installed = (loaded.value ?? []).map((app): Action => ({
    id: `app ${app.id}`,
    title: app.name,
    description: summaryOf(app, strings),
    hasNext: true,
    onSelect: () => open(<AppDetails listed={app} />),
  }))
  const actions: Action[] = [
    ...(installed.length ? installed : [{ kind: 'info', title: strings.empty } as const]),
    { title: strings.gallery, description: strings.galleryHint, onSelect: () => attempt(launchApp('gallery')) },
  ]
  return <Panel icon="apps" title={strings.title} about={strings.about} needs={loaded} actions={actions} />
}

export const apps: SettingsPage = { link: 'apps', icon: 'apps', useStrings, Content }
