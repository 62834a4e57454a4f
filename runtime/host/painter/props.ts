// The properties of a scene's nodes: what each may hold, and what it does to the layout.

import * as v from 'valibot'
import {
  Align,
  Direction,
  Wrap,
  Edge,
  FlexDirection,
  Gutter,
  Justify,
  PositionType,
  type Node as LayoutNode,
} from 'yoga-layout'
import type { Length, NodeProps } from '../../protocol/scene.ts'

/** Room for a list of a hundred thousand rows. */
const MAX_LENGTH = 10_000_000
const MAX_LABEL_LENGTH = 1000
const MAX_PATH_LENGTH = 8192
const MAX_SOURCE_LENGTH = 1 << 20
const MAX_GRADIENT_COLOURS = 16

const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(min), v.maxValue(max))
const size = between(0, MAX_LENGTH)
const distance = between(-MAX_LENGTH, MAX_LENGTH)
const length = v.union([
  distance,
  v.custom<Length>((value) => typeof value === 'string' && /^-?\d{1,4}(\.\d+)?%$/.test(value)),
])
const colour = v.pipe(v.string(), v.regex(/^#([\da-f]{6}|[\da-f]{8})$/i, 'Expected #rrggbb or #rrggbbaa'))

const ALIGN = { start: Align.FlexStart, center: Align.Center, end: Align.FlexEnd, stretch: Align.Stretch }
const DIRECTION = { ltr: Direction.LTR, rtl: Direction.RTL }
const JUSTIFY = {
  start: Justify.FlexStart,
  center: Justify.Center,
  end: Justify.FlexEnd,
  'space-between': Justify.SpaceBetween,
}

interface Prop<Value> {
  schema: v.GenericSchema<unknown, Value>
  layOut?(node: LayoutNode, value: Value | undefined): void
}

const offset = (edge: Edge): Prop<Length> => ({
  schema: length,
  layOut: (node, value) => node.setPosition(edge, value),
})

const padding = (edge: Edge): Prop<number> => ({ schema: size, layOut: (node, value) => node.setPadding(edge, value) })
const margin = (edge: Edge): Prop<number> => ({
  schema: distance,
  layOut: (node, value) => node.setMargin(edge, value),
})

const PROPS: { [Name in keyof Required<NodeProps>]: Prop<Required<NodeProps>[Name]> } = {
  width: { schema: length, layOut: (node, value) => node.setWidth(value ?? 'auto') },
  height: { schema: length, layOut: (node, value) => node.setHeight(value ?? 'auto') },
  minWidth: { schema: length, layOut: (node, value) => node.setMinWidth(value) },
  maxWidth: { schema: length, layOut: (node, value) => node.setMaxWidth(value) },
  position: {
    schema: v.picklist(['absolute', 'relative']),
    layOut: (node, value) => node.setPositionType(value === 'absolute' ? PositionType.Absolute : PositionType.Relative),
  },
  top: offset(Edge.Top),
  right: offset(Edge.Right),
  bottom: offset(Edge.Bottom),
  left: offset(Edge.Left),
  direction: {
    schema: v.picklist(['row', 'column']),
    layOut: (node, value) => node.setFlexDirection(value === 'row' ? FlexDirection.Row : FlexDirection.Column),
  },
  align: {
    schema: v.picklist(['start', 'center', 'end', 'stretch']),
    layOut: (node, value) => node.setAlignItems(ALIGN[value ?? 'stretch']),
  },
  justify: {
    schema: v.picklist(['start', 'center', 'end', 'space-between']),
    layOut: (node, value) => node.setJustifyContent(JUSTIFY[value ?? 'start']),
  },
  grow: { schema: size, layOut: (node, value) => node.setFlexGrow(value) },
  shrink: { schema: size, layOut: (node, value) => node.setFlexShrink(value) },
  gap: { schema: size, layOut: (node, value) => void node.setGap(Gutter.All, value) },
  minHeight: { schema: length, layOut: (node, value) => node.setMinHeight(value) },
  maxHeight: { schema: length, layOut: (node, value) => node.setMaxHeight(value) },
  wrap: { schema: v.boolean(), layOut: (node, value) => node.setFlexWrap(value ? Wrap.Wrap : Wrap.NoWrap) },
  alignSelf: {
    schema: v.picklist(['start', 'center', 'end', 'stretch']),
    layOut: (node, value) => node.setAlignSelf(value ? ALIGN[value] : Align.Auto),
  },
  dir: {
    schema: v.picklist(['ltr', 'rtl']),
    layOut: (node, value) => node.setDirection(value ? DIRECTION[value] : Direction.Inherit),
  },
  paddingX: padding(Edge.Horizontal),
  paddingY: padding(Edge.Vertical),
  paddingTop: padding(Edge.Top),
  paddingRight: padding(Edge.Right),
  paddingBottom: padding(Edge.Bottom),
  paddingLeft: padding(Edge.Left),
  marginX: margin(Edge.Horizontal),
  marginY: margin(Edge.Vertical),
  marginTop: margin(Edge.Top),
  marginRight: margin(Edge.Right),
  marginBottom: margin(Edge.Bottom),
  marginLeft: margin(Edge.Left),
  opacity: { schema: between(0, 1) },
  translateX: { schema: distance },
  translateY: { schema: distance },
  scale: { schema: between(0, 16) },
  transitionMs: { schema: between(0, 60_000) },
  spinMs: { schema: between(0, 60_000) },
  gradient: {
    schema: v.object({
      angle: between(-360, 360),
      colors: v.pipe(v.array(colour), v.minLength(2), v.maxLength(MAX_GRADIENT_COLOURS)),
    }),
  },
  borderWidth: { schema: size },
  borderColor: { schema: colour },
  clip: { schema: v.boolean() },
  focused: { schema: v.boolean() },
  label: {
    schema: v.pipe(
      v.string(),
      v.transform((label) => label.slice(0, MAX_LABEL_LENGTH)),
    ),
  },
  textAlign: { schema: v.picklist(['start', 'center', 'end', 'left', 'right']) },
  lineHeight: { schema: between(1, 2000) },
  src: { schema: v.pipe(v.string(), v.maxLength(MAX_SOURCE_LENGTH)) },
  fit: { schema: v.picklist(['cover', 'contain', 'fill']) },
  placeholder: { schema: colour },
  d: { schema: v.pipe(v.string(), v.maxLength(MAX_PATH_LENGTH)) },
  strokeWidth: { schema: between(0, 24) },
  background: { schema: colour },
  radius: { schema: size },
  color: { schema: colour },
  size: { schema: between(1, 720) },
  weight: { schema: v.picklist(['regular', 'bold']) },
  lines: { schema: between(1, 100) },
  session: { schema: size },
}

/** Checks a value that an app gave, and applies it. Null unsets. */
export function setProp(props: NodeProps, node: LayoutNode, name: string, given: unknown): void {
  if (!Object.hasOwn(PROPS, name)) throw new TypeError(`there is no property ${name}`)
  const prop: Prop<unknown> = PROPS[name as keyof NodeProps]
  const result = given === null ? undefined : v.safeParse(prop.schema, given)
  if (result?.issues) throw new TypeError(`${name}: ${result.issues[0].message}`)
  Object.assign(props, { [name]: result?.output })
  prop.layOut?.(node, result?.output)
}
