import { h, type ComponentChildren, type VNode } from 'preact'
import { localStorage } from '../../web/storage.ts'
import { Button, FocusGroup, Icon, Label, useBack, useMemo, useState, useTheme, View, type IconName } from '../index.ts'
import { FILL, spoken } from './dialog.ts'
import { useStrings } from './strings.ts'

export interface OnboardingPage {
  title: string
  description?: string
  icon?: IconName
  /** In place of the icon. */
  content?: ComponentChildren
  /** Behind the page and in front of it, each in a view of the whole screen. */
  background?: ComponentChildren
  foreground?: ComponentChildren
}

export interface OnboardingProps {
  /** The app's storage remembers under this that the pages were seen. A new id shows them again. */
  id: string
  pages: OnboardingPage[]
  /** On the last page's button. */
  startTitle?: string
  renderPage?: (page: OnboardingPage, index: number) => ComponentChildren
  onFinish?: () => unknown
  /** What is shown afterwards, and at once from then on. */
  children?: ComponentChildren
}

const DISC = 200
const DOT = 10

function PageView({ title, description, icon, content }: OnboardingPage): VNode {
  const { colors, spacing } = useTheme()
  const centred = { align: 'center', justify: 'center' } as const
  const disc = { ...centred, width: DISC, height: DISC, radius: DISC / 2, background: colors.surface }
  const text = { textAlign: 'center', maxWidth: 860 } as const
  return h(
    View,
    { grow: 1, align: 'center', gap: spacing.md },
    h(
      View,
      { ...centred, height: 300 },
      content ?? (icon && h(View, disc, h(Icon, { name: icon, size: 96, tone: 'accent' }))),
    ),
    h(Label, { ...text, variant: 'title' }, title),
    description ? h(Label, { ...text, tone: 'muted', lines: 3 }, description) : null,
  )
}

function Pages({ pages, startTitle, renderPage, finish }: OnboardingProps & { finish: () => unknown }): VNode {
  const { colors, safe, spacing, dir } = useTheme()
  const strings = useStrings()
  const [wanted, setIndex] = useState(0)
  const index = Math.min(wanted, pages.length - 1)
  const page = pages[index] ?? { title: '' }
  const isLast = index === pages.length - 1
  useBack(index > 0 ? () => setIndex(index - 1) : null)

  function onKey(key: string): boolean {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return false
    const step = (key === 'ArrowRight') === (dir === 'ltr') ? 1 : -1
    if (pages[index + step]) setIndex(index + step)
    return true
  }

  const dots = pages.map((_, at) =>
    h(View, {
      width: at === index ? 3 * DOT : DOT,
      height: DOT,
      radius: DOT / 2,
      background: at === index ? colors.accent : colors.disabled,
    }),
  )
  const label = isLast ? (startTitle ?? strings.start) : strings.next
  return h(
    FocusGroup,
    { ...FILL, trap: true, label: spoken(page.title, page.description), background: colors.background, onKey },
    h(View, FILL, page.background),
    h(
      View,
      { grow: 1, gap: spacing.lg, paddingX: safe.x, paddingY: safe.y + spacing.lg },
      renderPage ? h(View, { grow: 1 }, renderPage(page, index)) : h(PageView, page),
      h(View, { direction: 'row', justify: 'center', gap: spacing.sm }, dots),
      h(Button, { label, minWidth: 220, alignSelf: 'center', onSelect: isLast ? finish : () => setIndex(index + 1) }),
    ),
    h(View, FILL, page.foreground),
  )
}

/** Pages that introduce an app, until the viewer has once been through them. */
export function Onboarding(props: OnboardingProps): ComponentChildren {
  const key = `yagi:onboarding:${props.id}`
  const [finishedKey, setFinishedKey] = useState<string | undefined>(undefined)
  const wasSeen = useMemo(() => localStorage.getItem(key) !== null, [key])

  function finish(): unknown {
    setFinishedKey(key)
    try {
      localStorage.setItem(key, 'seen')
    } catch {
      // With its storage full the app still starts, and shows the pages again next time.
    }
    return props.onFinish?.()
  }

  return wasSeen || finishedKey === key || !props.pages.length ? props.children : h(Pages, { ...props, key, finish })
}
