// One tab: its list, and beside it the chosen entry with its actions.

import { launchApp } from 'yagi:apps'
import {
  Button,
  EmptyState,
  FocusGroup,
  Label,
  List,
  ListItem,
  ProgressBar,
  useBack,
  useCallback,
  useFormat,
  useState,
  useTheme,
  View,
  type Element,
} from 'yagi:ui'
import { entryAt, type Action, type Entry, type Tab } from './entries.ts'
import type { Library } from './library.ts'
import { useStrings } from './strings.ts'

const HEIGHT = 476
const EMPTY = {
  recordings: { icon: 'record', title: 'noRecordings', hint: 'noRecordingsHint' },
  bookings: { icon: 'clock', title: 'noBookings', hint: 'noBookingsHint' },
  series: { icon: 'series', title: 'noSeries', hint: 'noSeriesHint' },
} as const

interface ShelfProps {
  library: Library
  tab: Tab
  autoFocus: boolean
  onAction: (action: Action) => void
}

function Summary({ entry: { title, facts, fault, progress } }: { entry: Entry }): Element {
  const { spacing, largeText } = useTheme()
  return (
    <View gap={spacing.sm} paddingX={20} paddingTop={spacing.sm}>
      <Label variant="heading" lines={largeText ? 1 : 2}>
        {title}
      </Label>
      {facts !== '' && (
        <Label variant="caption" tone="muted">
          {facts}
        </Label>
      )}
      {progress !== undefined && <ProgressBar value={progress} />}
      {fault && (
        <Label variant="caption" tone="warning" lines={2}>
          {fault}
        </Label>
      )}
    </View>
  )
}

export function Shelf({ library, tab, autoFocus, onAction }: ShelfProps): Element {
  const [strings, format, { colors, radius, sizes, spacing, largeText }] = [useStrings(), useFormat(), useTheme()]
  const [wanted, setIndex] = useState(0)
  /** The entry whose actions are shown. They go when it does, so that a second press cannot fall on its neighbour. */
  const [openId, setOpenId] = useState<string | undefined>(undefined)
  const items = library[tab]
  const index = Math.min(wanted, items.length - 1)
  const entry = entryAt(library, tab, index, strings, format)
  const isOpen = entry !== undefined && entry.id === openId
  const shut = (): void => setOpenId(undefined)
  useBack(isOpen ? shut : null)

  const keyOf = useCallback((at: number) => items[at]?.id ?? at, [items])
  const renderItem = useCallback(
    (at: number) => {
      const item = entryAt(library, tab, at, strings, format)
      if (!item) return null
      const { id, title, subtitle, icon, fault, isProtected } = item
      const label = [title, subtitle, fault].filter(Boolean).join(', ')
      const onKey = (key: string): boolean => key === 'ArrowRight' && (setOpenId(id), true)
      return (
        <ListItem
          {...{ title, subtitle, icon, label, onKey }}
          selected={id === openId}
          trailingIcon={isProtected ? 'lock' : undefined}
          onSelect={() => setOpenId(id)}
        />
      )
    },
    [library, strings, openId],
  )

  if (!entry) {
    const { icon, title, hint } = EMPTY[tab]
    return (
      <EmptyState icon={icon} title={strings[title]} description={strings[hint]}>
        <Button icon="guide" label={strings.openGuide} onSelect={() => launchApp('guide')} />
      </EmptyState>
    )
  }
  return (
    <View direction="row" gap={spacing.xl}>
      <List
        {...{ index, keyOf, renderItem, autoFocus }}
        onIndexChange={setIndex}
        count={items.length}
        width={612}
        height={HEIGHT}
        itemSize={sizes.tallItem}
        gap={spacing.xs}
      />
      <View
        width={500}
        height={HEIGHT}
        paddingX={spacing.md}
        paddingY={spacing.md}
        gap={spacing.md}
        radius={radius.lg}
        background={colors.surface}
        clip
      >
        {!(isOpen && largeText && entry.actions.length > 4) && <Summary entry={entry} />}
        {isOpen ? (
          <FocusGroup trap onKey={(key) => key === 'ArrowLeft' && (shut(), true)}>
            {entry.actions.map((action) => (
              <ListItem key={action.id} icon={action.icon} title={action.title} onSelect={() => onAction(action)} />
            ))}
          </FocusGroup>
        ) : (
          <Label tone="muted" paddingX={20} lines={largeText ? 6 : 8}>
            {entry.description}
          </Label>
        )}
      </View>
    </View>
  )
}
