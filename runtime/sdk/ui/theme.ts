import { createContext, h, type ComponentChildren, type VNode } from 'preact'
import { useContext, useMemo } from 'preact/hooks'

const COLORS = {
  background: '#0a0e17',
  /** Cards and buttons at rest. */
  surface: '#182030',
  /** What stands on a surface, or is selected without the focus. */
  raised: '#27324a',
  /** A surface over video. */
  panel: '#0e1420f4',
  /** Dims what is behind a dialog. */
  scrim: '#04060bc8',
  /** Dividers, outlines and the empty part of a bar. */
  line: '#ffffff29',
  text: '#f4f6fa',
  muted: '#a5b0c4',
  disabled: '#66728a',
  accent: '#ffb43c',
  onAccent: '#1c1200',
  focus: '#f4f6fa',
  onFocus: '#0a0e17',
  onFocusMuted: '#465066',
  success: '#5fd6a0',
  warning: '#ff8a7a',
  recording: '#ff4d4d',
}

const HIGH_CONTRAST: typeof COLORS = {
  ...COLORS,
  background: '#000000',
  surface: '#141414',
  raised: '#333333',
  panel: '#000000',
  scrim: '#000000e6',
  line: '#ffffff99',
  text: '#ffffff',
  muted: '#ffffff',
  disabled: '#a8a8a8',
  accent: '#5ce1ff',
  onAccent: '#000000',
  focus: '#ffe600',
  onFocus: '#000000',
  onFocusMuted: '#000000',
  warning: '#ffb0a6',
}

const TYPE = { display: 52, title: 36, heading: 26, body: 22, caption: 18 }
const LARGE_TYPE: typeof TYPE = { display: 58, title: 42, heading: 32, body: 28, caption: 23 }

export interface ThemeSettings {
  largeText: boolean
  highContrast: boolean
  /** A BCP 47 tag, which picks strings and formats. */
  language: string
  dir: 'ltr' | 'rtl'
}

export interface Theme extends ThemeSettings {
  colors: typeof COLORS
  /** Text sizes. */
  type: typeof TYPE
  spacing: { xs: number; sm: number; md: number; lg: number; xl: number }
  radius: { sm: number; md: number; lg: number }
  /** Five percent of each side, which a panel may crop. */
  safe: { x: number; y: number }
  /** The heights of a `Button`, and of a `ListItem` of one line and of two. */
  sizes: { button: number; item: number; tallItem: number }
  transitionMs: number
}

export interface ThemeProps extends Partial<ThemeSettings> {
  colors?: Partial<Theme['colors']>
  children?: ComponentChildren
}

const DEFAULT_THEME: Theme = {
  largeText: false,
  highContrast: false,
  language: 'en',
  dir: 'ltr',
  colors: COLORS,
  type: TYPE,
  spacing: { xs: 4, sm: 8, md: 16, lg: 24, xl: 40 },
  radius: { sm: 6, md: 12, lg: 20 },
  safe: { x: 64, y: 36 },
  sizes: { button: 52, item: 56, tallItem: 76 },
  transitionMs: 140,
}
const LARGE_SIZES: Theme['sizes'] = { button: 60, item: 64, tallItem: 90 }
const RTL_LANGUAGE = /^(ar|he|fa|ur|ps|yi)\b/i

const ThemeContext = createContext(DEFAULT_THEME)

export function useTheme(): Theme {
  return useContext(ThemeContext)
}

function derive(outer: Theme, changes: ThemeProps): Theme {
  const { largeText = outer.largeText, highContrast = outer.highContrast, language = outer.language } = changes
  const languageDir = RTL_LANGUAGE.test(language) ? 'rtl' : 'ltr'
  const usualColors = outer.highContrast ? COLORS : outer.colors
  return {
    ...outer,
    ...{ largeText, highContrast, language },
    dir: changes.dir ?? (changes.language ? languageDir : outer.dir),
    // A viewer's need for contrast outranks an app's brand.
    colors: highContrast ? HIGH_CONTRAST : { ...usualColors, ...changes.colors },
    type: largeText ? LARGE_TYPE : TYPE,
    sizes: largeText ? LARGE_SIZES : DEFAULT_THEME.sizes,
  }
}

/** Changes the theme for what is inside it. */
export function ThemeProvider({ children, ...changes }: ThemeProps): VNode {
  const outer = useTheme()
  const value = useMemo(() => derive(outer, changes), [outer, JSON.stringify(changes)])
  return h(ThemeContext.Provider, { value }, children)
}
