import { getAllChannels } from 'yagi:channels'
import type { TVChannel } from 'yagi:system'
import type { Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { onTv, useLoaded } from '../loaded.ts'
import { Panel, type Heading } from '../panel.tsx'
import { useSharedStrings } from '../strings.ts'

interface ChannelListProps extends Heading {
  /** Gives each channel a check box. */
  isChecked?: (channel: TVChannel) => boolean
  noteOf?: (channel: TVChannel) => string | undefined
  onSelect: (channel: TVChannel) => unknown
}

/** Every channel, hidden ones too. */
export function ChannelList({ isChecked, noteOf, onSelect, ...heading }: ChannelListProps): Element {
  const strings = useSharedStrings()
  const channels = useLoaded(getAllChannels, { follow: onTv('channelschanged') })
  const actions = (channels.value ?? []).map((channel): Action => {
    const row = { id: channel.id, title: `${channel.number}  ${channel.name}`, description: noteOf?.(channel) }
    const select = (): unknown => onSelect(channel)
    return isChecked
      ? { ...row, kind: 'checkbox', isChecked: isChecked(channel), onChange: select }
      : { ...row, onSelect: select }
  })
  if (!actions.length) actions.push({ kind: 'info', title: strings.noChannels, description: strings.noChannelsHint })
  return <Panel {...heading} needs={channels} actions={actions} />
}
