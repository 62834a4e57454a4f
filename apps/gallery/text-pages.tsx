import {
  Button,
  FocusGroup,
  Label,
  ListItem,
  ProgressBar,
  Text,
  ThemeProvider,
  useTheme,
  View,
  type Element,
} from 'yagi:ui'
import { Row, type Size } from 'yagi:ui/screens'
import { films } from './films.ts'
import { useStrings } from './strings.ts'

const VARIANTS = ['display', 'title', 'heading', 'body', 'caption'] as const
const GREETINGS = [
  ['Tiếng Việt', 'Chào buổi tối'],
  ['Ελληνικά', 'Καλησπέρα σας'],
  ['Українська', 'Добрий вечір'],
  ['العربية', 'مساء الخير'],
  ['עברית', 'ערב טוב'],
  ['ქართული', 'საღამო მშვიდობისა'],
  ['中文', '晚上好'],
  ['日本語', 'こんばんは'],
  ['한국어', '안녕하세요'],
  ['हिन्दी', 'शुभ संध्या'],
  ['ไทย', 'สวัสดีตอนเย็น'],
  ['Հայերեն', 'Բարի երեկո'],
]
const ARABIC_TITLES = ['أخبار المساء', 'رحلة إلى البحر', 'أسرار الصحراء', 'سماء الليل']
const ARABIC_FILMS = films(12, 0, (index) => ({ title: ARABIC_TITLES[index % 4], subtitle: `الحلقة ${index + 1}` }))

export function Scripts({ width }: Size): Element {
  const { colors, spacing, type } = useTheme()
  return (
    <View gap={spacing.lg}>
      <View direction="row" align="center" gap={spacing.lg}>
        {VARIANTS.map((variant) => (
          <Label key={variant} variant={variant}>
            {variant}
          </Label>
        ))}
      </View>
      <View direction="row" wrap>
        {GREETINGS.map(([language, greeting]) => (
          <View key={language} width={Math.floor(width / 3)} paddingY={spacing.md} paddingRight={spacing.md}>
            <Text size={type.caption} color={colors.muted}>
              {language}
            </Text>
            <Text size={type.heading} color={colors.text}>
              {greeting}
            </Text>
          </View>
        ))}
      </View>
      <Label tone="muted" lines={2}>
        {useStrings().synopsis}
      </Label>
    </View>
  )
}

export function RightToLeft({ width }: Size): Element {
  const { spacing } = useTheme()
  return (
    <ThemeProvider dir="rtl">
      <FocusGroup gap={spacing.lg} clip paddingX={spacing.md}>
        <Row title="أفلام وثائقية" items={ARABIC_FILMS} width={width - 2 * spacing.md} />
        <ListItem
          icon="language"
          title="שפת הממשק"
          subtitle="ערוץ 11 (HD) משדר עכשיו"
          value="עברית"
          trailingIcon="chevronRight"
        />
        <ProgressBar value={0.3} />
        <FocusGroup direction="row" gap={spacing.md}>
          <Button label="تشغيل" icon="play" />
          <Button label="تسجيل" icon="record" />
        </FocusGroup>
      </FocusGroup>
    </ThemeProvider>
  )
}
