// Turns a tree that has been laid out into the shapes of one frame. Scrolling and transitions need only this.

import type { Rectangle } from '../../protocol/drivers.ts'
import { SCENE_SIZE, type TextProps } from '../../protocol/scene.ts'
import type { Picture, Wanted } from './images.ts'
import { follow, poseAt } from './motion.ts'
import type { SceneNode } from './scene.ts'
import { BLEED, contains, grown, intersection, overlaps } from './shapes.ts'
import type { Figure, RoundedRectangle, Shape } from './shapes.ts'
import type { SetText } from './typesetter.ts'

const SCREEN = { x: 0, y: 0, ...SCENE_SIZE }
const PLACEHOLDER = '#ffffff14'
const BROKEN_PICTURE: Figure = {
  kind: 'path',
  color: '#ffffff59',
  strokeWidth: 1.5,
  d: 'M5 4h14a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2zM3 17l5-5 4 4 3-3 6 6M16 8.5v.1',
}
const BROKEN_PICTURE_SIZE = 48
/** A transition up to this long is on its way to rest. Longer ones, like spinners, are part of the picture. */
const BRIEF_MS = 500

export interface Moment {
  nowMs: number
  /** Without it, images show their placeholders. */
  pictureOf?(wanted: Wanted): Picture
}

export interface Frame {
  shapes: Shape[]
  motion: 'none' | 'lasting' | 'brief'
}

/** What a node hands down to its children. */
interface Setting {
  x: number
  y: number
  scale: number
  opacity: number
  isRightToLeft: boolean
  spinMs?: number
  clip: Rectangle
  corners?: RoundedRectangle
}

type Typeset = (node: SceneNode, maxWidth: number) => { content: string; set: SetText }

function sideOf(align: TextProps['textAlign'] = 'start', isRightToLeft: boolean): 'left' | 'center' | 'right' {
  if (align !== 'start' && align !== 'end') return align
  return (align === 'end') === isRightToLeft ? 'left' : 'right'
}

function centred({ x, y, width, height }: Rectangle, side: number): Rectangle {
  return { x: x + (width - side) / 2, y: y + (height - side) / 2, width: side, height: side }
}

export function flatten(root: SceneNode, typeset: Typeset, { nowMs, pictureOf }: Moment): Frame {
  const frame: Frame = { shapes: [], motion: 'none' }

  function add(figure: Figure, area: Rectangle, { opacity, clip, corners }: Setting, bleed?: number): void {
    const shape: Shape = { ...figure, area }
    const reach = grown(area, bleed ?? BLEED)
    if (bleed) shape.bleed = bleed
    if (opacity < 1) shape.opacity = opacity
    if (clip !== SCREEN && !contains(clip, reach)) shape.clip = clip
    if (corners && !contains(grown(corners.area, -corners.radius / 3), reach)) shape.corners = corners
    frame.shapes.push(shape)
  }

  function addText(node: SceneNode, setting: Setting): void {
    const { x, y, scale, isRightToLeft } = setting
    const { inner = node.box, props } = node
    const { content, set } = typeset(node, inner.width)
    if (!content) return
    const area = {
      x: x + inner.x * scale,
      y: y + inner.y * scale,
      width: inner.width * scale,
      height: inner.height * scale,
    }
    const align = sideOf(props.textAlign, isRightToLeft)
    // Letters stand out of a tight line, and lines out of a box that is too low for them.
    const excess = Math.max(
      0,
      (props.size ?? 0) * 1.3 - set.lineHeight,
      set.lines.length * set.lineHeight - inner.height,
    )
    const bleed = (BLEED + excess) * Math.max(1, scale)
    add({ kind: 'text', color: props.color ?? '#ffffff', content, set, align, scale }, area, setting, bleed)
  }

  function addImage(node: SceneNode, area: Rectangle, radius: number, setting: Setting): void {
    const { src, fit = 'cover', placeholder = PLACEHOLDER } = node.props
    const { width, height } = node.box
    const picture = src ? pictureOf?.({ holder: node, src, fit, width, height }) : undefined
    if (picture?.state === 'ready')
      return add({ kind: 'image', id: picture.id, image: () => picture.canvas, radius }, area, setting)
    // What is behind it stands in for it.
    if (/^#.{6}00$/.test(placeholder)) return
    add({ kind: 'box', color: placeholder, radius }, area, setting)
    const side = Math.min(BROKEN_PICTURE_SIZE, width / 2, height / 2) * setting.scale
    if (picture?.state === 'broken') add(BROKEN_PICTURE, centred(area, side), setting)
  }

  function addPath({ props }: SceneNode, area: Rectangle, setting: Setting): void {
    const { d, color = '#ffffff', strokeWidth } = props
    if (!d) return
    const turns = setting.spinMs ? (nowMs / setting.spinMs) % 1 : undefined
    if (turns !== undefined && frame.motion === 'none') frame.motion = 'lasting'
    const side = Math.min(area.width, area.height)
    add({ kind: 'path', d, color, strokeWidth, turns }, centred(area, side), setting)
  }

  function addOwn(node: SceneNode, area: Rectangle, radius: number, setting: Setting): void {
    const { background, gradient, session } = node.props
    if (node.type === 'text') addText(node, setting)
    else if (node.type === 'image') addImage(node, area, radius, setting)
    else if (node.type === 'path') addPath(node, area, setting)
    else if (node.type === 'video' && session !== undefined) add({ kind: 'video', session }, area, setting)
    else if (node.type === 'view' && (background ?? gradient))
      add({ kind: 'box', color: background ?? '#00000000', gradient, radius }, area, setting)
  }

  function visit(node: SceneNode, above: Setting): void {
    const { props, box } = node
    const transition = (node.transition = follow(node.transition, props, nowMs))
    if (nowMs < transition.endMs && frame.motion !== 'brief')
      frame.motion = transition.endMs - transition.startMs > BRIEF_MS ? 'lasting' : 'brief'
    const pose = poseAt(transition, nowMs)
    const [scale, opacity] = [above.scale * pose.scale, above.opacity * pose.opacity]
    const x = above.x + (box.x + pose.translateX + (box.width * (1 - pose.scale)) / 2) * above.scale
    const y = above.y + (box.y + pose.translateY + (box.height * (1 - pose.scale)) / 2) * above.scale
    const area = { x, y, width: box.width * scale, height: box.height * scale }
    const isVisible = opacity > 0 && area.width > 0 && area.height > 0 && overlaps(area, above.clip)
    if (props.clip && !isVisible) return
    const isRightToLeft = props.dir ? props.dir === 'rtl' : above.isRightToLeft
    const { clip, corners } = above
    const own: Setting = { x, y, scale, opacity, isRightToLeft, spinMs: props.spinMs ?? above.spinMs, clip, corners }
    const radius = Math.min((props.radius ?? 0) * scale, area.width / 2, area.height / 2)
    if (isVisible) addOwn(node, area, radius, own)
    if (node.type === 'text') return
    const inside = props.clip
      ? { ...own, clip: intersection(clip, area), corners: radius ? { area, radius } : corners }
      : own
    for (const child of node.children) visit(child, inside)
    if (!isVisible || !props.borderWidth || !props.borderColor) return
    add({ kind: 'border', color: props.borderColor, radius, thickness: props.borderWidth * scale }, area, own)
  }

  visit(root, { x: 0, y: 0, scale: 1, opacity: 1, isRightToLeft: false, clip: SCREEN })
  return frame
}
