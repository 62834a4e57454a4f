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
  paddingX?: number
  paddingY?: number
}

/** Colours are `#rrggbb` or `#rrggbbaa`. */
export interface ViewProps extends LayoutProps {
  background?: string
  radius?: number
}

export interface TextProps extends LayoutProps {
  color?: string
  size?: number
  weight?: 'regular' | 'bold'
  /** The most lines that it takes; 1 by default. What does not fit ends in an ellipsis. */
  lines?: number
}

export interface VideoProps extends LayoutProps {
  session?: number
}

export type NodeProps = ViewProps & TextProps & VideoProps

/** A `string` is the content of the `text` that holds it. */
export const NODE_TYPES = ['view', 'text', 'video', 'string'] as const
export type NodeType = (typeof NODE_TYPES)[number]

export type SceneChange =
  | { op: 'create'; id: number; type: NodeType }
  /** A null value unsets. */
  | { op: 'set'; id: number; name: string; value: unknown }
  | { op: 'content'; id: number; text: string }
  | { op: 'insert'; id: number; parent: number; before: number | null }
  /** Frees the node and all below it. */
  | { op: 'remove'; id: number }
