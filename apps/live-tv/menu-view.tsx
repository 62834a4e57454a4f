import type { TVChannel } from 'yagi:system'
import { Icon, Label, useEffect, useState, useTheme, View, type Element } from 'yagi:ui'
import { firstInView } from './dialogues.tsx'
import { WINDOW } from './lineup.ts'
import { MENU_ROWS, type MenuEntry, type MenuState } from './menu.ts'
import { strings } from './strings.ts'
import { Surface } from './surfaces.tsx'

function useTitleOnNow(channel: TVChannel | undefined): string | undefined {
  const [title, setTitle] = useState<string | undefined>(undefined)
  useEffect(() => {
    // A channel that has just gone has nothing on.
    channel?.getCurrentProgram().then(
      (program) => setTitle(program?.title),
      () => {},
    )
  }, [channel])
  return title
}

function Row({ entry, isFocused }: { entry: MenuEntry; isFocused: boolean }): Element {
  const { colors, radius, sizes, type } = useTheme()
  const { title, channel, isChecked } = entry
  const detail = useTitleOnNow(channel) ?? entry.detail
  const [tone, quietTone] = isFocused ? (['onFocus', 'onFocusMuted'] as const) : (['text', 'muted'] as const)
  const label = [channel?.number, title, entry.detail, isChecked && strings().selected].filter(Boolean).join(', ')
  return (
    <View
      focused={isFocused}
      label={label}
      height={sizes.tallItem - 4}
      paddingX={16}
      gap={12}
      direction="row"
      align="center"
      radius={radius.md}
      background={isFocused ? colors.focus : undefined}
    >
      {channel && (
        <Label minWidth={type.body * 2.2} shrink={0} weight="bold" tone={isFocused ? tone : 'accent'}>
          {channel.number}
        </Label>
      )}
      <View grow={1} shrink={1}>
        <Label weight="bold" tone={tone}>
          {title}
        </Label>
        {detail && (
          <Label variant="caption" tone={quietTone}>
            {detail}
          </Label>
        )}
      </View>
      {isChecked && <Icon name="check" shrink={0} tone={isFocused ? tone : 'accent'} />}
    </View>
  )
}

/** Builds only the rows that are in view, however many channels there are. */
export function MenuView({ title, entries, focus }: MenuState): Element {
  // A long list of channels is held only in part, and the inset's lacks the channel that is on.
  const isPartial = entries.length >= WINDOW - 1
  const { safe, type } = useTheme()
  const first = firstInView(focus, entries.length, MENU_ROWS)
  return (
    <Surface position="absolute" left={safe.x} top={safe.y} width={type.body * 21} paddingX={16} paddingY={16}>
      <View direction="row" align="center" gap={16} paddingX={16} paddingBottom={12}>
        <Label grow={1} variant="title">
          {title}
        </Label>
        {entries.length > MENU_ROWS && !isPartial && (
          <Label shrink={0} variant="caption" tone="muted">
            {strings().outOf(String(focus + 1), entries.length)}
          </Label>
        )}
      </View>
      {entries.slice(first, first + MENU_ROWS).map((entry, index) => (
        <Row key={entry.channel?.id ?? `${title} ${first + index}`} entry={entry} isFocused={first + index === focus} />
      ))}
    </Surface>
  )
}
