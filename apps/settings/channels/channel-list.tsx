import { getChannelPage } from 'yagi:guide'
import type { TVChannel } from 'yagi:system'
import { useEffect, useState, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { onTv, reloadAll, useLoaded } from '../loaded.ts'
import { Panel, type Heading } from '../panel.tsx'
import { useSharedStrings } from '../strings.ts'

/** A playlist may have far more channels than an app can hold. */
const PAGE_CHANNELS = 500

interface ChannelListProps extends Heading {
  /** Gives each channel a check box. */
  isChecked?: (channel: TVChannel) => boolean
  noteOf?: (channel: TVChannel) => string | undefined
  onSelect: (channel: TVChannel) => unknown
}

/** Every channel, hidden ones too. */
export function ChannelList({ isChecked, noteOf, onSelect, ...heading }: ChannelListProps): Element {
  const strings = useSharedStrings()
  const [from, setFrom] = useState(0)
  const channels = useLoaded(() => getChannelPage(from, PAGE_CHANNELS), { follow: onTv('channelschanged') })
  const { total = 0, channels: page = [] } = channels.value ?? {}
  useEffect(() => void (channels.value && reloadAll()), [from])
  const actions = page.map((channel): Action => {
    const row = { id: channel.id, title: `${channel.number}  ${channel.name}`, description: noteOf?.(channel) }
    const select = (): unknown => onSelect(channel)
    return isChecked
      ? { ...row, kind: 'checkbox', isChecked: isChecked(channel), onChange: select }
      : { ...row, onSelect: select }
  })
  if (total > PAGE_CHANNELS || from) {
    const options = Array.from({ length: Math.ceil(total / PAGE_CHANNELS) }, (_, index) => {
      const first = index * PAGE_CHANNELS
      return { value: first, title: `${first + 1}–${Math.min(total, first + PAGE_CHANNELS)}` }
    })
    actions.unshift({ kind: 'menu', title: strings.partOfList, subActions: radioActions(options, from, setFrom) })
  }
  if (!actions.length) actions.push({ kind: 'info', title: strings.noChannels, description: strings.noChannelsHint })
  return <Panel {...heading} needs={channels} actions={actions} />
}
