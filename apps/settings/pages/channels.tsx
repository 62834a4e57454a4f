import { chooseRegion, getRegions, resetNumbers } from 'yagi:channels'
import { getChannelPage } from 'yagi:guide'
import { defineStrings, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { Dishes } from '../channels/dishes.tsx'
import { Favourites } from '../channels/favourites.tsx'
import { Inputs } from '../channels/inputs.tsx'
import { Iptv } from '../channels/iptv.tsx'
import { LineUp } from '../channels/line-up.tsx'
import { ManualTuning } from '../channels/manual-tuning.tsx'
import { Scan } from '../channels/scan.tsx'
import { useFlow } from '../flow.tsx'
import { onTv, useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Channels',
    about: (count: number) =>
      `${count === 1 ? 'One channel is' : `${count} channels are`} stored. Your numbers and favourites outlast a scan.`,
    scan: 'Scan for channels',
    manual: 'Manual tuning',
    edit: 'Hide and renumber',
    favourites: 'Favourites',
    iptv: 'IPTV playlist',
    inputs: 'Channels from apps',
    dishes: 'Satellite dishes',
    region: 'Region',
    anyRegion: 'Best signal',
    reset: 'Reset channel numbers',
    resetQuestion: 'Reset the numbers?',
    resetWarning: 'Every channel goes back to the number that its broadcaster gives it.',
  },
  de: {
    title: 'Sender',
    about: (count: number) =>
      `${count === 1 ? 'Ein Sender ist' : `${count} Sender sind`} gespeichert. Ihre Nummern und Favoriten bleiben beim Suchlauf erhalten.`,
    scan: 'Sendersuchlauf',
    manual: 'Manuelle Suche',
    edit: 'Ausblenden und sortieren',
    favourites: 'Favoriten',
    iptv: 'IPTV-Senderliste',
    inputs: 'Sender aus Apps',
    dishes: 'Satellitenanlage',
    region: 'Region',
    anyRegion: 'Bester Empfang',
    reset: 'Nummern zurücksetzen',
    resetQuestion: 'Nummern zurücksetzen?',
    resetWarning: 'Jeder Sender erhält wieder die Nummer, die sein Anbieter vorgibt.',
  },
})

async function load(): Promise<{ count: number; hasSatellite: boolean; regions: string[]; chosen: string | null }> {
  const [all, satellite, regions] = await Promise.all([
    getChannelPage(0, 0),
    navigator.tv.getSources(['dvb-s', 'isdb-s']),
    getRegions(),
  ])
  return { count: all.total, hasSatellite: satellite.length > 0, ...regions }
}

function Content(): Element {
  const strings = useStrings()
  const { attempt, confirm, link } = useFlow()
  const loaded = useLoaded(load, { follow: onTv('channelschanged') })
  const { count = 0, hasSatellite, regions = [], chosen = null } = loaded.value ?? {}
  const actions: Action[] = [
    link(strings.scan, <Scan />),
    link(strings.manual, <ManualTuning />),
    link(strings.edit, <LineUp />),
    link(strings.favourites, <Favourites />),
  ]
  if (hasSatellite) actions.push(link(strings.dishes, <Dishes />))
  if (regions.length) {
    const options = [null, ...regions].map((value) => ({ value, title: value ?? strings.anyRegion }))
    actions.push({
      kind: 'menu',
      title: strings.region,
      subActions: radioActions(options, chosen, (region) => attempt(chooseRegion(region))),
    })
  }
  actions.push(link(strings.iptv, <Iptv />), link(strings.inputs, <Inputs />))
  const question = { title: strings.resetQuestion, warning: strings.resetWarning, verb: strings.reset }
  actions.push({ title: strings.reset, onSelect: () => confirm(question, () => attempt(resetNumbers())) })
  return <Panel icon="tv" title={strings.title} about={strings.about(count)} needs={loaded} actions={actions} />
}

export const channels: SettingsPage = {
  link: 'channels',
  icon: 'tv',
  useStrings,
  Content,
  shortcuts: { scan: Scan, favourites: Favourites, iptv: Iptv, inputs: Inputs },
}
