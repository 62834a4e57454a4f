import {
  Button,
  Focusable,
  FocusGroup,
  Grid,
  Icon,
  ICON_NAMES,
  Label,
  List,
  ListItem,
  ProgressBar,
  Spinner,
  useFormat,
  useState,
  useTheme,
  View,
  type Element,
  type ThemeProvider,
} from 'yagi:ui'
import type { Size } from 'yagi:ui/screens'
import { film } from './films.ts'
import { useStrings } from './strings.ts'

export type Look = Omit<Parameters<typeof ThemeProvider>[0], 'children'>

export function Widgets(): Element {
  const strings = useStrings()
  const format = useFormat()
  const { sizes, spacing } = useTheme()
  const [progress, setProgress] = useState(0.4)
  const [isStarred, setIsStarred] = useState(true)
  const renderItem = (index: number): Element => (
    <ListItem
      icon="disk"
      title={index === 1 ? strings.longTitle : film(index).title}
      subtitle={format.duration((index + 3) * 14 * 60_000)}
      value={format.bytes((index + 1) * 7e8)}
    />
  )
  return (
    <FocusGroup gap={spacing.xl}>
      <FocusGroup direction="row" gap={spacing.md}>
        <Button label={strings.next} icon="forward" onSelect={() => setProgress(progress > 0.9 ? 0 : progress + 0.2)} />
        <Button
          label={strings.watchList}
          icon="star"
          iconOnly
          selected={isStarred}
          onSelect={() => setIsStarred(!isStarred)}
        />
        <Button label={strings.disabled} disabled />
      </FocusGroup>
      <View direction="row" align="center" gap={spacing.lg}>
        <Spinner />
        <ProgressBar value={progress} grow={1} />
      </View>
      <List
        count={2000}
        height={Math.floor(440 / sizes.tallItem) * sizes.tallItem}
        itemSize={sizes.tallItem}
        renderItem={renderItem}
      />
    </FocusGroup>
  )
}

export function Icons({ height }: Size): Element {
  const { colors, radius, spacing } = useTheme()
  const renderItem = (index: number): Element => {
    const name = ICON_NAMES[index] ?? 'info'
    return (
      <Focusable label={name} grow={1}>
        {(isFocused) => (
          <View
            grow={1}
            align="center"
            justify="center"
            gap={spacing.sm}
            radius={radius.md}
            background={isFocused ? colors.focus : colors.surface}
          >
            <Icon name={name} size={40} tone={isFocused ? 'onFocus' : 'text'} />
            <Label variant="caption" tone={isFocused ? 'onFocus' : 'muted'} maxWidth="94%">
              {name}
            </Label>
          </View>
        )}
      </Focusable>
    )
  }
  return (
    <Grid
      count={ICON_NAMES.length}
      columns={5}
      gap={spacing.md}
      itemSize={112}
      height={height}
      anchor="edge"
      renderItem={renderItem}
    />
  )
}

/** Its switches change the whole gallery, and leave the TV's own preferences alone. */
export function Themes({ look, onChange }: { look: Look; onChange: (look: Look) => void }): Element {
  const strings = useStrings()
  const { colors, largeText, highContrast, language, dir, radius, spacing } = useTheme()
  const switches: [string, boolean, Look][] = [
    [strings.largeText, largeText, { largeText: !largeText }],
    [strings.highContrast, highContrast, { highContrast: !highContrast }],
    [strings.german, language === 'de', { language: language === 'de' ? 'en' : 'de' }],
    [strings.rightToLeft, dir === 'rtl', { dir: dir === 'rtl' ? 'ltr' : 'rtl' }],
    [strings.brand, look.colors !== undefined, { colors: look.colors ? undefined : { accent: '#6fd3ff' } }],
  ]
  return (
    <FocusGroup>
      {switches.map(([title, isOn, change], index) => (
        <ListItem
          key={index}
          title={title}
          trailingIcon={isOn ? 'checkboxOn' : 'checkboxOff'}
          onSelect={() => onChange({ ...look, ...change })}
        />
      ))}
      <View direction="row" wrap gap={spacing.md} marginTop={spacing.xl} marginX={20}>
        {Object.entries(colors).map(([name, color]) => (
          <View
            key={name}
            width={72}
            height={72}
            radius={radius.md}
            background={color}
            borderWidth={1}
            borderColor={colors.line}
          />
        ))}
      </View>
    </FocusGroup>
  )
}
