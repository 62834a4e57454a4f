import { onLifeCycle } from 'yagi:apps'
import {
  Focusable,
  FocusGroup,
  Icon,
  Label,
  Page,
  useEffect,
  useLayoutEffect,
  useState,
  useTheme,
  View,
  type Element,
} from 'yagi:ui'
import { GuidedSteps } from 'yagi:ui/screens'
import { Dialogs, useFlow } from './flow.tsx'
import { ModuleDialogues } from './module-dialogues.tsx'
import type { SettingsPage } from './page.ts'
import { PAGES } from './pages/index.ts'
import { useSharedStrings } from './strings.ts'

const COLUMNS = 4
const TILE = { width: 274, height: 156 }

function Tile({ page, autoFocus }: { page: SettingsPage; autoFocus: boolean }): Element {
  const { colors, radius, spacing } = useTheme()
  const { title } = page.useStrings()
  const { open } = useFlow()
  return (
    <Focusable {...TILE} label={title} autoFocus={autoFocus} onSelect={() => open(<page.Content />)}>
      {(isFocused: boolean) => (
        <View
          grow={1}
          align="center"
          justify="center"
          gap={spacing.sm}
          paddingX={spacing.sm}
          radius={radius.lg}
          background={isFocused ? colors.focus : colors.surface}
        >
          <Icon name={page.icon} size={56} tone={isFocused ? 'onFocus' : 'accent'} />
          <Label tone={isFocused ? 'onFocus' : 'text'} textAlign="center" maxWidth="100%">
            {title}
          </Label>
        </View>
      )}
    </Focusable>
  )
}

/** A link that names nothing leaves the viewer here. */
function Overview({ link }: { link: string }): Element {
  const strings = useSharedStrings()
  const { open } = useFlow()
  const screensOf = (page: SettingsPage): Map<string, () => Element> =>
    new Map(Object.entries({ ...page.shortcuts, [page.link]: page.Content }))
  const linked = PAGES.find((page) => screensOf(page).has(link))
  useLayoutEffect(() => {
    const Screen = linked && screensOf(linked).get(link)
    if (Screen) open(<Screen />)
  }, [])
  return (
    <Page title={strings.settings} justify="center">
      <FocusGroup columns={COLUMNS} direction="row" wrap gap={17} marginBottom={40}>
        {PAGES.map((page) => (
          <Tile key={page.link} page={page} autoFocus={page === (linked ?? PAGES[0])} />
        ))}
      </FocusGroup>
    </Page>
  )
}

export function Settings(props: { link: string | null }): Element {
  const [visit, setVisit] = useState({ count: 0, link: props.link ?? '' })
  useEffect(
    () =>
      onLifeCycle((event) => {
        if (event.type === 'link') setVisit(({ count }) => ({ count: count + 1, link: event.link }))
      }),
    [],
  )
  return (
    <>
      <Dialogs key={visit.count}>
        <GuidedSteps onFinish={() => close()}>
          <Overview link={visit.link.trim().toLowerCase()} />
        </GuidedSteps>
      </Dialogs>
      <ModuleDialogues />
    </>
  )
}
