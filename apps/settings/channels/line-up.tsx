import { reorder, setHidden, setNumber } from 'yagi:channels'
import { getChannelPage } from 'yagi:guide'
import type { TVChannel } from 'yagi:system'
import { defineStrings, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'
import { ChannelList } from './channel-list.tsx'
import { useChannelStrings } from './strings.ts'

const useStrings = defineStrings({
  en: {
    title: 'Hide and renumber',
    about: 'A hidden channel is left out of lists, but its number still reaches it.',
    swap: 'If another channel has the number that you give, the two change places.',
    hidden: 'Hidden',
    number: 'Number',
    badNumber: 'A number is such as 7 or 10.1',
    up: 'Move up',
    down: 'Move down',
  },
  de: {
    title: 'Senderliste',
    about: 'Ein ausgeblendeter Sender fehlt in Listen, bleibt aber über seine Nummer erreichbar.',
    swap: 'Hat ein anderer Sender die gewählte Nummer, tauschen beide die Plätze.',
    hidden: 'Ausgeblendet',
    number: 'Nummer',
    badNumber: 'Eine Nummer ist etwa 7 oder 10.1',
    up: 'Nach oben',
    down: 'Nach unten',
  },
})

const NUMBER = /^[1-9]\d{0,4}(\.[1-9]\d{0,2})?$/

/** Reading the list also brings `channel` up to date. */
function ChannelDetails({ channel }: { channel: TVChannel }): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  const loaded = useLoaded(() => getChannelPage(-1, 3, channel))
  const all = loaded.value?.channels ?? []
  const place = all.indexOf(channel)
  const [above, below] = [all[place - 1], all[place + 1]]
  const actions: Action[] = [
    {
      kind: 'checkbox',
      title: strings.hidden,
      isChecked: channel.isHidden,
      onChange: (isHidden) => attempt(setHidden(channel, isHidden)),
    },
    {
      kind: 'editable',
      title: strings.number,
      value: channel.number,
      layout: channel.number.includes('.') ? 'text' : 'number',
      maxLength: 9,
      validate: (number) => (NUMBER.test(number) ? undefined : strings.badNumber),
      onChange: (number) => attempt(setNumber(channel, number)),
    },
    { title: strings.up, isDisabled: !above, onSelect: () => above && attempt(reorder([channel, above])) },
    { title: strings.down, isDisabled: !below, onSelect: () => below && attempt(reorder([below, channel])) },
  ]
  return (
    <Panel
      icon="tv"
      within={strings.title}
      title={channel.name}
      about={strings.swap}
      needs={loaded}
      actions={actions}
    />
  )
}

export function LineUp(): Element {
  const strings = { ...useChannelStrings(), ...useStrings() }
  const { open } = useFlow()
  return (
    <ChannelList
      icon="tv"
      within={strings.channels}
      title={strings.title}
      about={strings.about}
      noteOf={({ isHidden }) => (isHidden ? strings.hidden : undefined)}
      onSelect={(channel) => open(<ChannelDetails channel={channel} />)}
    />
  )
}
