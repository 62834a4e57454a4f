import { h, render as renderInto, type ComponentChildren, type VNode } from 'preact'
import { useLayoutEffect, useState } from 'preact/hooks'
import { getPreferences, onPreferencesChanged } from '../preferences.ts'
import { renderer } from '../presentation/renderer.ts'
import { flush } from './focus/owner.ts'
import { presentationRoot, root } from './remote-node.ts'
import { ThemeProvider } from './theme.ts'

function ViewersTheme({ children }: { children?: ComponentChildren }): VNode {
  const [{ language, largeText, highContrast }, setPreferences] = useState(getPreferences)
  useLayoutEffect(() => onPreferencesChanged(setPreferences), [])
  return h(ThemeProvider, { language, largeText, highContrast }, children)
}

/** Shows the element as the app's whole screen, which is 1280 by 720 units. */
export function render(element: ComponentChildren): void {
  renderInto(h(ViewersTheme, null, element), root)
  flush()
}

renderer.present = (element) => {
  renderInto(element === null ? null : h(ViewersTheme, null, element), presentationRoot)
  flush()
}
