import { listInputs, setUpInput, syncInput, type InputView } from 'yagi:inputs'
import { defineStrings, useFormat, useState, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'
import { useChannelStrings } from './strings.ts'

/** It has a page of its own. */
const IPTV = 'iptv'
const EVERY_SECOND = { everyMs: 1000 }

const useStrings = defineStrings({
  en: {
    title: 'Channels from apps',
    about: 'Some apps add channels of their own. Remove an app, and its channels go too.',
    none: 'No app supplies channels',
    count: (count: number) => (count === 1 ? 'One channel' : `${count} channels`),
    notSetUp: 'Not set up',
    setUp: 'Set up',
    sync: 'Update now',
    syncing: 'Updating…',
    syncedAt: (when: string) => `Last updated: ${when}`,
    failed: 'The last update failed',
  },
  de: {
    title: 'Sender aus Apps',
    about: 'Manche Apps fügen eigene Sender hinzu. Wird eine App entfernt, verschwinden auch ihre Sender.',
    none: 'Keine App liefert Sender',
    count: (count: number) => (count === 1 ? 'Ein Sender' : `${count} Sender`),
    notSetUp: 'Nicht eingerichtet',
    setUp: 'Einrichten',
    sync: 'Jetzt aktualisieren',
    syncing: 'Wird aktualisiert…',
    syncedAt: (when: string) => `Zuletzt aktualisiert: ${when}`,
    failed: 'Die letzte Aktualisierung ist fehlgeschlagen',
  },
})

function stateOf({ isSetUp, channelCount }: InputView, strings: ReturnType<typeof useStrings>): string {
  return isSetUp ? strings.count(channelCount) : strings.notSetUp
}

function InputDetails({ listed }: { listed: InputView }): Element {
  const [strings, format, { attempt }] = [useStrings(), useFormat(), useFlow()]
  const [isSyncing, setSyncing] = useState(false)
  const input = useLoaded(listInputs, EVERY_SECOND).value?.find(({ app }) => app === listed.app) ?? listed
  const { app, name, isSetUp, syncedAtMs, failure } = input

  function sync(): void {
    if (isSyncing) return
    setSyncing(true)
    void attempt(syncInput(app).finally(() => setSyncing(false)))
  }

  const actions: Action[] = [
    { title: strings.setUp, onSelect: () => attempt(setUpInput(app)) },
    {
      id: 'sync',
      title: isSyncing ? strings.syncing : strings.sync,
      description: syncedAtMs ? strings.syncedAt(`${format.date(syncedAtMs)}, ${format.time(syncedAtMs)}`) : undefined,
      isDisabled: !isSetUp,
      onSelect: sync,
    },
  ]
  const about = failure ? `${strings.failed}: ${failure}` : stateOf(input, strings)
  return <Panel icon="input" within={strings.title} title={name} about={about} actions={actions} />
}

export function Inputs(): Element {
  const [strings, { channels }, { link }] = [useStrings(), useChannelStrings(), useFlow()]
  const loaded = useLoaded(listInputs, EVERY_SECOND)
  const actions = (loaded.value ?? [])
    .filter(({ app }) => app !== IPTV)
    .map((input): Action => ({
      ...link(input.name, <InputDetails listed={input} />),
      id: input.app,
      description: input.failure ? strings.failed : stateOf(input, strings),
    }))
  if (!actions.length) actions.push({ kind: 'info', title: strings.none })
  const heading = { within: channels, title: strings.title, about: strings.about }
  return <Panel icon="input" {...heading} needs={loaded} actions={actions} />
}
