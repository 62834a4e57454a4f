import { measureSignal, scanTunings, type Signal } from 'yagi:channels'
import { defineStrings, useState, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'
import { SignalGauges } from './signal-gauges.tsx'
import { useChannelStrings } from './strings.ts'
import { FIELDS, tuningOf, type TuningForm } from './tuning-form.ts'

const useStrings = defineStrings({
  en: {
    title: 'Manual tuning',
    about: 'Search one frequency. What you leave out, the tuner finds for itself.',
    deliverySystem: 'Standard',
    frequencyKhz: 'Frequency in MHz or kHz',
    bandwidthMhz: 'Bandwidth',
    kilosymbols: 'Symbol rate in kS/s',
    modulation: 'Modulation',
    polarisation: 'Polarisation',
    streamId: 'Stream or PLP',
    input: 'DiSEqC input',
    automatic: 'Automatic',
    horizontal: 'Horizontal',
    vertical: 'Vertical',
    left: 'Left circular',
    right: 'Right circular',
    followsNetwork: 'Search the whole network',
    search: 'Search',
    searching: 'Searching…',
  },
  de: {
    title: 'Manuelle Suche',
    about: 'Eine Frequenz durchsuchen. Was Sie offen lassen, findet der Tuner selbst.',
    deliverySystem: 'Standard',
    frequencyKhz: 'Frequenz in MHz oder kHz',
    bandwidthMhz: 'Bandbreite',
    kilosymbols: 'Symbolrate in kS/s',
    modulation: 'Modulation',
    polarisation: 'Polarisation',
    streamId: 'Stream oder PLP',
    input: 'DiSEqC-Eingang',
    automatic: 'Automatisch',
    horizontal: 'Horizontal',
    vertical: 'Vertikal',
    left: 'Linksdrehend',
    right: 'Rechtsdrehend',
    followsNetwork: 'Ganzes Netz durchsuchen',
    search: 'Suchen',
    searching: 'Suche läuft …',
  },
})

type Search = { state: 'idle' | 'searching' } | { state: 'done'; signal: Signal; count: number }

export function ManualTuning(): Element {
  const strings = { ...useChannelStrings(), ...useStrings() }
  const { attempt } = useFlow()
  const systems = useLoaded(async () => (await navigator.tv.getSources()).flatMap(({ types }) => types))
  const [changes, setChanges] = useState<Partial<TuningForm>>({})
  const [followsNetwork, setFollowsNetwork] = useState(false)
  const [search, setSearch] = useState<Search>({ state: 'idle' })
  const [deliverySystem = 'dvb-t'] = systems.value ?? []
  const form: TuningForm = {
    deliverySystem,
    frequencyKhz: '',
    kilosymbols: '',
    streamId: '',
    polarisation: 'horizontal',
    ...changes,
  }

  const digits = (name: 'frequencyKhz' | 'kilosymbols' | 'streamId', maxLength: number): Action => ({
    kind: 'editable',
    layout: 'number',
    title: strings[name],
    value: form[name],
    maxLength,
    onChange: (value) => setChanges({ ...changes, [name]: value }),
  })
  function menu<Name extends keyof TuningForm>(
    name: Name,
    title: string,
    values: TuningForm[Name][],
    titleOf: (value: NonNullable<TuningForm[Name]>) => string,
  ): Action {
    const options = values.map((value) => ({ value, title: value === undefined ? strings.automatic : titleOf(value) }))
    return {
      kind: 'menu',
      title,
      subActions: radioActions(options, form[name], (value) => setChanges({ ...changes, [name]: value })),
    }
  }
  const fields = {
    bandwidthMhz: menu('bandwidthMhz', strings.bandwidthMhz, [undefined, 6, 7, 8], (width) => `${width} MHz`),
    kilosymbols: digits('kilosymbols', 5),
    modulation: menu(
      'modulation',
      strings.modulation,
      [undefined, 'qam16', 'qam32', 'qam64', 'qam128', 'qam256'],
      (name) => `${name.slice(3)}-QAM`,
    ),
    polarisation: menu(
      'polarisation',
      strings.polarisation,
      ['horizontal', 'vertical', 'left', 'right'],
      (name) => strings[name],
    ),
    streamId: digits('streamId', 5),
    dish: menu('dish', strings.input, [undefined, 0, 1, 2, 3], (input) => strings.dish(input + 1)),
  }

  async function run(): Promise<void> {
    const tuning = tuningOf(form)
    setSearch({ state: 'searching' })
    try {
      const signal = await measureSignal(tuning)
      const found = signal.state === 'locked' ? await scanTunings([tuning], { followsNetwork }) : []
      setSearch({ state: 'done', signal, count: found.length })
    } catch (error) {
      setSearch({ state: 'idle' })
      throw error
    }
  }

  const isSearching = search.state === 'searching'
  const actions: Action[] = [
    menu('deliverySystem', strings.deliverySystem, systems.value ?? [], (system) => system.toUpperCase()),
    digits('frequencyKhz', 8),
    ...FIELDS[form.deliverySystem].map((name) => fields[name]),
    { kind: 'checkbox', title: strings.followsNetwork, isChecked: followsNetwork, onChange: setFollowsNetwork },
    {
      id: 'search',
      icon: 'search',
      title: isSearching ? strings.searching : strings.search,
      isDisabled: !Number(form.frequencyKhz),
      onSelect: () => isSearching || attempt(run()),
    },
  ]
  return (
    <Panel
      icon="signal"
      within={strings.channels}
      title={strings.title}
      about={search.state === 'done' ? strings.found(search.count) : strings.about}
      needs={systems}
      actions={systems.value?.length ? actions : [{ kind: 'info', icon: 'warning', title: strings.noTuner }]}
    >
      {search.state === 'done' && <SignalGauges signal={search.signal} />}
    </Panel>
  )
}
