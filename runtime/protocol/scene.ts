// An app's user interface, as a tree that the host lays out and paints.

/** Lengths are in units of a screen of this size, whatever the panel has. */
export const SCENE_SIZE = { width: 1280, height: 720 } as const
export const ROOT_NODE = 0

export type Length = number | `${number}%`

/** Flexbox, in a column unless `direction` says otherwise. */
export interface LayoutProps {
  width?: Length
  height?: Length
  minWidth?: Length
  maxWidth?: Length
  minHeight?: Length
  maxHeight?: Length
  position?: 'absolute' | 'relative'
  top?: Length
  right?: Length
  bottom?: Length
  left?: Length
  direction?: 'row' | 'column'
  align?: 'start' | 'center' | 'end' | 'stretch'
  justify?: 'start' | 'center' | 'end' | 'space-between'
  grow?: number
  shrink?: number
  gap?: number
  wrap?: boolean
  alignSelf?: 'start' | 'center' | 'end' | 'stretch'
  paddingX?: number
  paddingY?: number
  paddingTop?: number
  paddingRight?: number
  paddingBottom?: number
  paddingLeft?: number
  marginX?: number
  marginY?: number
  marginTop?: number
  marginRight?: number
  marginBottom?: number
  marginLeft?: number
  /** Inherited. `rtl` runs rows from the right, and starts text there. Left and right stay what they are. */
  dir?: 'ltr' | 'rtl'
}

/** These apply to a node and all below it, and cost no layout. */
export interface EffectProps {
  /** From 0 to 1. */
  opacity?: number
  translateX?: number
  translateY?: number
  /** About the node's centre. */
  scale?: number
  /** The host takes this long over each change of the four above. */
  transitionMs?: number
  /** The host turns each path about its own centre without end, once in this time. */
  spinMs?: number
}

/** Colours are `#rrggbb` or `#rrggbbaa`. */
export interface ViewProps extends LayoutProps, EffectProps {
  background?: string
  /** In place of the background. As in CSS, an angle of 0 runs up, 90 to the right and 180 down. */
  gradient?: { angle: number; colors: string[] }
  radius?: number
  /** Drawn inside the edge and over the children. It takes no room. */
  borderWidth?: number
  borderColor?: string
  /** Hides what its children have outside it. */
  clip?: boolean
  /** Tells the host that the focus is here. */
  focused?: boolean
  /** What a screen reader says while it is focused. */
  label?: string
}

export interface TextProps extends LayoutProps, EffectProps {
  color?: string
  size?: number
  weight?: 'regular' | 'bold'
  /** The most lines that it takes; 1 by default. What does not fit ends in an ellipsis. */
  lines?: number
  /** `start` and `end` follow `dir`. */
  textAlign?: 'start' | 'center' | 'end' | 'left' | 'right'
  /** In units; 1.3 times the size by default. */
  lineHeight?: number
}

export interface ImageProps extends LayoutProps, EffectProps {
  /** A PNG, JPEG, WebP or GIF: an http(s) URL, or a `data:` URL, as importing a picture gives. */
  src?: string
  /** `cover` by default. */
  fit?: 'cover' | 'contain' | 'fill'
  /** The colour in its place while it loads, and if it is broken or too large. */
  placeholder?: string
  radius?: number
}

/** The width and the height of the box in which a path is given. */
export const PATH_BOX = 24

export interface PathProps extends LayoutProps, EffectProps {
  /** SVG path data. */
  d?: string
  color?: string
  /** Draws the line, with round ends, instead of filling it. In the path's own units. */
  strokeWidth?: number
}

export interface VideoProps extends LayoutProps {
  session?: number
}

export type NodeProps = ViewProps & TextProps & ImageProps & PathProps & VideoProps

/** A `string` is the content of the `text` that holds it. */
export const NODE_TYPES = ['view', 'text', 'video', 'string', 'image', 'path'] as const
export type NodeType = (typeof NODE_TYPES)[number]

export type SceneChange =
  | { op: 'create'; id: number; type: NodeType }
  /** A null value unsets. */
  | { op: 'set'; id: number; name: string; value: unknown }
  | { op: 'content'; id: number; text: string }
  | { op: 'insert'; id: number; parent: number; before: number | null }
  /** Frees the node and all below it. */
  | { op: 'remove'; id: number }
