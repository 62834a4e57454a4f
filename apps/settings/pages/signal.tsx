import { getTuning, measureSignal, type Signal, type Tuning } from 'yagi:channels'
import { getMainTuner, type TVChannel } from 'yagi:system'
import { defineStrings, useRef, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { ChannelList } from '../channels/channel-list.tsx'
import { SignalGauges } from '../channels/signal-gauges.tsx'
import { useFlow } from '../flow.tsx'
import { reloadAll, useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Signal meter',
    about: 'Turn the aerial or dish until the quality is at its highest.',
    channel: 'Channel',
    choose: 'Choose a channel',
    frequency: 'Frequency',
    system: 'Standard',
    ids: 'Network, stream and service',
  },
  de: {
    title: 'Empfang',
    about: 'Drehen Sie Antenne oder Schüssel, bis die Qualität am höchsten ist.',
    channel: 'Sender',
    choose: 'Sender wählen',
    frequency: 'Frequenz',
    system: 'Standard',
    ids: 'Netz, Datenstrom und Dienst',
  },
})

/** The meter reads anew twice a second. */
function Meter({ tuning }: { tuning: Tuning }): Element {
  const { value, error } = useLoaded<Signal>(() => measureSignal(tuning), { everyMs: 500 })
  return <SignalGauges signal={value} error={error} />
}

function Chooser({ onChosen }: { onChosen: (channel: TVChannel) => void }): Element {
  const strings = useStrings()
  const { back } = useFlow()
  function choose(channel: TVChannel): void {
    back()
    onChosen(channel)
  }
  return <ChannelList icon="signal" within={strings.title} title={strings.choose} onSelect={choose} />
}

function Content(): Element {
  const strings = useStrings()
  const { open } = useFlow()
  const chosen = useRef<TVChannel | null>(null)
  const loaded = useLoaded(async () => {
    const channel = chosen.current ?? (await getMainTuner()).currentChannel
    return { channel, tuning: channel && (await getTuning(channel)) }
  })
  const { channel, tuning } = loaded.value ?? {}

  function choose(next: TVChannel): void {
    chosen.current = next
    reloadAll()
  }

  const actions: Action[] = [
    {
      title: strings.channel,
      description: channel ? `${channel.number}  ${channel.name}` : strings.choose,
      hasNext: true,
      onSelect: () => open(<Chooser onChosen={choose} />),
    },
  ]
  if (channel && tuning)
    actions.push(
      { kind: 'info', title: strings.frequency, description: `${tuning.frequencyHz / 1e6} MHz` },
      { kind: 'info', title: strings.system, description: tuning.deliverySystem.toUpperCase() },
      {
        kind: 'info',
        title: strings.ids,
        description: [channel.networkId, channel.transportStreamId, channel.serviceId].join(' · '),
      },
    )
  return (
    <Panel icon="signal" title={strings.title} about={strings.about} needs={loaded} actions={actions}>
      {tuning && <Meter key={channel?.id} tuning={tuning} />}
    </Panel>
  )
}

export const signal: SettingsPage = { link: 'signal', icon: 'signal', useStrings, Content }
