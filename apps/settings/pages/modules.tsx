import { openModuleMenu } from 'yagi:system'
import { defineStrings, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { onTv, useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'CI modules',
    about: 'A module with a smart card opens pay channels. Choose one to see its own menu.',
    noSlot: 'This TV has no CI slot',
    slot: (number: number) => `Slot ${number}`,
    removed: 'Empty',
    inserted: 'Starting…',
    accepted: 'Starting…',
    connected: 'Ready',
    error: 'Not responding',
  },
  de: {
    title: 'CI-Module',
    about: 'Ein Modul mit Smartcard entschlüsselt Bezahlsender. Wählen Sie eines, um sein Menü zu öffnen.',
    noSlot: 'Dieser Fernseher hat keinen CI-Schacht',
    slot: (number: number) => `Schacht ${number}`,
    removed: 'Leer',
    inserted: 'Startet …',
    accepted: 'Startet …',
    connected: 'Bereit',
    error: 'Antwortet nicht',
  },
})

function Content(): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  const cards = useLoaded(() => navigator.tv.getCICards(), { follow: onTv('cicardchanged') })
  const actions = (cards.value ?? []).map((card): Action => {
    const slot = strings.slot(card.slot + 1)
    const row = { id: slot, title: slot, description: strings[card.state] }
    if (card.state !== 'connected') return { ...row, kind: 'info' }
    return {
      id: slot,
      title: card.systemName || slot,
      description: `${slot} · ${row.description}`,
      hasNext: true,
      onSelect: () => attempt(openModuleMenu(card)),
    }
  })
  if (!actions.length) actions.push({ kind: 'info', title: strings.noSlot })
  return <Panel icon="card" title={strings.title} about={strings.about} needs={cards} actions={actions} />
}

export const modules: SettingsPage = { link: 'modules', icon: 'card', useStrings, Content }
