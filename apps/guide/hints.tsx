import { Icon, Label, useMemo, useTheme, View, type Element, type IconName } from 'yagi:ui'
import { useStrings } from './strings.ts'

/** The keys' own colours, which no theme changes. */
const KEYS = { red: '#f0484c', green: '#3fbf6b', yellow: '#f5d033', blue: '#4b8dff' }

/** What the keys do. `list` names the favourites that are shown, if any are. */
export function Hints({ list }: { list: string | undefined }): Element {
  const [theme, strings] = [useTheme(), useStrings()]
  const hint = (icons: IconName[], text: string, color = theme.colors.muted): Element => (
    <View direction="row" align="center" shrink={1}>
      {icons.map((name) => (
        <Icon {...{ name, color }} size={20} />
      ))}
      <Label variant="caption" tone="muted" marginLeft={theme.spacing.sm}>
        {text}
      </Label>
    </View>
  )
  return useMemo(
    () => (
      <View direction="row" justify="space-between" align="end" grow={1} gap={theme.spacing.md}>
        {hint(['chevronLeft'], strings.options)}
        {hint(['info'], strings.details)}
        {hint(['rewind', 'forward'], strings.day)}
        {hint(['record'], strings.record, KEYS.red)}
        {hint(['record'], strings.now, KEYS.green)}
        {hint(['record'], list === undefined ? strings.favourites : strings.allChannels, KEYS.yellow)}
        {hint(['record'], strings.search, KEYS.blue)}
      </View>
    ),
    [theme, list],
  )
}
