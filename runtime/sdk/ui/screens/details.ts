import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { Focusable, FocusGroup, Icon, Image, Label, useTheme, View } from '../index.ts'
import { actionButton, type RenderAction } from './action-buttons.ts'
import type { CardItem, RowSpec, ScreenAction } from './props.ts'
import { FILL } from './room.ts'
import { Rows } from './rows.ts'

export interface DetailsProps<Item extends CardItem = CardItem> {
  title: string
  subtitle?: string
  description?: string
  image?: string
  actions?: readonly ScreenAction[]
  /** Related things, below the overview. */
  rows?: readonly RowSpec<Item>[]
  /** Drawn behind everything. */
  background?: Children
  /** Of the picture, the text and the actions together. */
  overviewHeight?: number
  renderPicture?(): Children
  renderDescription?(): Children
  renderAction?: RenderAction
  /** Arranges the three parts in another way. */
  renderOverview?(parts: { picture: Children; description: Children; actions: Children }): Children
}

const PICTURE = { width: 448, height: 252 }

function Picture({ image }: { image: string | undefined }): VNode {
  const { colors, radius } = useTheme()
  return h(
    View,
    { ...PICTURE, radius: radius.lg, background: colors.surface, align: 'center', justify: 'center' },
    h(Icon, { name: 'image', size: 72, tone: 'disabled' }),
    image ? h(Image, { ...FILL, src: image, radius: radius.lg, placeholder: '#00000000' }) : null,
  )
}

function Description({
  title,
  subtitle,
  description,
}: Pick<DetailsProps, 'title' | 'subtitle' | 'description'>): VNode {
  const { spacing, largeText } = useTheme()
  return h(
    View,
    { grow: 1, shrink: 1, gap: spacing.sm },
    h(Label, { variant: 'title', lines: 2, shrink: 0 }, title),
    subtitle ? h(Label, { tone: 'accent', shrink: 0 }, subtitle) : null,
    description ? h(Label, { tone: 'muted', lines: largeText ? 3 : 4, shrink: 0 }, description) : null,
  )
}

/** One thing: its picture, text and actions, and then rows of related things. */
export function Details<Item extends CardItem>(props: DetailsProps<Item>): VNode {
  const { title, subtitle, description, image, actions = [], rows = [], renderAction } = props
  const { colors, safe, spacing, dir, largeText } = useTheme()
  const buttons = actions.map((action) => actionButton(action, renderAction))
  const parts = {
    picture: props.renderPicture ? props.renderPicture() : h(Picture, { image }),
    description: props.renderDescription ? props.renderDescription() : h(Description, { title, subtitle, description }),
    actions: h(FocusGroup, { direction: 'row', gap: spacing.md }, buttons),
  }
  const overview = props.renderOverview?.(parts) ?? [
    h(View, { direction: 'row', gap: spacing.xl, marginY: spacing.lg }, parts.picture, parts.description),
    parts.actions,
  ]
  // Without a button, the overview itself takes the focus, or there would be no way back up to it.
  const content = actions.some(({ disabled }) => !disabled)
    ? h(FocusGroup, {}, overview)
    : h(Focusable, { label: [title, subtitle, description].filter(Boolean).join(', ') }, overview)
  const height = props.overviewHeight ?? (largeText ? 388 : 364)
  return h(
    View,
    { ...FILL, dir, background: colors.background },
    props.background,
    h(View, { ...FILL, paddingX: safe.x, paddingY: safe.y }, h(Rows<Item>, { rows, header: { height, content } })),
  )
}
