import type { ComponentChildren } from 'preact'

/** `yagi:ui` fills this in, so that an app that only plays media does not load it. */
export const renderer: { present?: (element: ComponentChildren) => void } = {}
