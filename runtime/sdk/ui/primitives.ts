// What the host can lay out and paint. All other components are made of these.

import { h, type ComponentChildren, type VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import type { EffectProps, ImageProps, LayoutProps, PathProps, TextProps, ViewProps } from '../../protocol/scene.ts'
import type { MediaPlayer } from '../media/player.ts'
import type { TVMediaStream } from '../tv/stream.ts'

export type { EffectProps, ImageProps, LayoutProps, PathProps, TextProps, ViewProps }

export function View(props: ViewProps & { children?: ComponentChildren }): VNode {
  return h('view', props)
}

export function Text(props: TextProps & { children?: ComponentChildren }): VNode {
  return h('text', props)
}

/** It has the size that the layout gives it, whatever the picture's. Children are shown over it. */
export function Image(props: ImageProps & { children?: ComponentChildren }): VNode {
  return h('image', props)
}

/** An SVG path in a box of 24 by 24, scaled to fit. Without a size, it is 24 units square. */
export function Path(props: PathProps): VNode {
  return h('path', props)
}

/** A hole in the interface, in which the video plane shows the stream. Without one, an empty view. */
export function Video({ stream, ...layout }: LayoutProps & { stream: TVMediaStream | MediaPlayer | null }): VNode {
  useEffect(() => stream?.present(), [stream])
  return stream ? h('video', { ...layout, session: stream.session }) : h('view', layout)
}
