// All that the coloured keys do, for a remote that has only arrows.

import { launchApp } from 'yagi:apps'
import { FocusGroup, List, ListItem, useFormat, useTheme, type Element, type ListItemProps } from 'yagi:ui'
import type { Guide } from './guide.ts'
import { useStrings } from './strings.ts'
import { addDays, DAYS } from './timeline.ts'

const COLUMN = { width: 368, height: 430 }

interface OptionsProps {
  guide: Guide
  onDetails: () => void
  onSearch: () => void
  onDone: () => void
}

export function Options({ guide, onDetails, onSearch, onDone }: OptionsProps): Element {
  const [strings, format, { spacing, sizes }] = [useStrings(), useFormat(), useTheme()]
  const { nowMs } = guide
  const thenLeave = (act: () => void) => (): void => {
    act()
    onDone()
  }
  const places: ListItemProps[] = [
    { icon: 'guide', title: strings.guide, onSelect: onDone },
    { icon: 'info', title: strings.details, onSelect: onDetails },
    { icon: 'search', title: strings.search, onSelect: onSearch },
    { icon: 'record', title: strings.recordings, onSelect: () => launchApp('recordings') },
  ]
  const lists = [undefined, ...guide.lists].map((list): ListItemProps => ({
    icon: list ? 'star' : 'tv',
    title: list?.name ?? strings.allChannels,
    selected: list === guide.list,
    onSelect: thenLeave(() => guide.showList(list)),
  }))
  const days = Array.from({ length: DAYS }, (_, day): ListItemProps => {
    const timeMs = addDays(nowMs, day)
    const title = day ? format.day(timeMs, nowMs) : strings.now
    return { icon: day ? 'calendar' : 'clock', title, onSelect: thenLeave(() => guide.move({ type: 'time', timeMs })) }
  })
  return (
    <FocusGroup autoFocus direction="row" gap={spacing.lg} marginTop={spacing.lg}>
      {[places, lists, days].map((items) => (
        <List
          {...COLUMN}
          count={items.length}
          itemSize={sizes.item}
          gap={spacing.xs}
          renderItem={(index) => items[index] && <ListItem {...items[index]} />}
        />
      ))}
    </FocusGroup>
  )
}
