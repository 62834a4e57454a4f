// `yagi:ui`: declarative user interfaces, laid out and painted by the host.

import { h, options, render as renderInto, type ComponentChildren, type VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { ROOT_NODE, type LayoutProps, type TextProps, type ViewProps } from '../../protocol/scene.ts'
import { coreEvents, runCallback } from '../connection.ts'
import type { TVMediaStream } from '../tv/tuner.ts'
import { RemoteNode } from './remote-node.ts'

export { Fragment, h as createElement } from 'preact'
export { useEffect, useMemo, useReducer, useRef, useState } from 'preact/hooks'
export type { ComponentChildren as Children, VNode as Element } from 'preact'
export type { LayoutProps, TextProps, ViewProps }

options.debounceRendering = options.requestAnimationFrame = (work) => queueMicrotask(work)

const root = new RemoteNode(ROOT_NODE)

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

/** A hole in the interface, in which the video plane shows the stream. */
export function Video({ stream, ...layout }: LayoutProps & { stream: TVMediaStream }): VNode {
  return h('video', { ...layout, session: stream.session })
}

/** Listens to the remote control, by UI Events key name. Returns the function that stops listening. */
export function onKey(listener: (key: string) => unknown): () => void {
  return coreEvents.on('key', ({ key }) => runCallback(() => listener(key)))
}

/** Listens to the remote control while the component is shown. */
export function useKey(listener: (key: string) => unknown): void {
  const latest = useRef(listener)
  latest.current = listener
  useLayoutEffect(() => onKey((key) => latest.current(key)), [])
}
