// `yagi:ui`: declarative user interfaces, laid out and painted by the host.

import { h, options, render as renderInto, type ComponentChildren, type VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import type { LayoutProps, TextProps, ViewProps } from '../../protocol/scene.ts'
import type { TVMediaStream } from '../tv/stream.ts'
import { root } from './remote-node.ts'

export { Fragment, h as createElement } from 'preact'
export { useEffect, useMemo, useReducer, useRef, useState } from 'preact/hooks'
export type { ComponentChildren as Children, VNode as Element } from 'preact'
export type { KeyDetails } from '../../protocol/apps.ts'
export { onKey, useKey } from './keys.ts'
export type { LayoutProps, TextProps, ViewProps }

options.debounceRendering = options.requestAnimationFrame = (work) => queueMicrotask(work)

/** Shows the element as the app's whole screen, which is 1280 by 720 units. */
export function render(element: ComponentChildren): void {
  renderInto(element, root)
}

export function View(props: ViewProps & { children?: ComponentChildren }): VNode {
  return h('view', props)
}

export function Text(props: TextProps & { children?: ComponentChildren }): VNode {
  return h('text', props)
}

/** A hole in the interface, in which the video plane shows the stream. Without one, an empty view. */
export function Video({ stream, ...layout }: LayoutProps & { stream: TVMediaStream | null }): VNode {
  useEffect(() => stream?.present(), [stream])
  return stream ? h('video', { ...layout, session: stream.session }) : h('view', layout)
}
