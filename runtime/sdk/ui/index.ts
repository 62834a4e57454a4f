// `yagi:ui`: declarative user interfaces, laid out and painted by the host.

export { createContext, Fragment, h as createElement } from 'preact'
export {
  useCallback,
  useContext,
  useEffect,
  useLayoutEffect,
  useMemo,
  useReducer,
  useRef,
  useState,
} from 'preact/hooks'
export type { ComponentChildren as Children, VNode as Element } from 'preact'
export type { KeyDetails } from '../../protocol/apps.ts'
export * from './primitives.ts'
export { render } from './render.ts'
export { onKey, useIsActive, useKey } from './keys.ts'
export { ThemeProvider, useTheme, type Theme } from './theme.ts'
export { defineStrings } from './strings.ts'
export { useFormat, type Format } from './format.ts'
export {
  Focusable,
  FocusGroup,
  type FocusableProps,
  type FocusGroupProps,
  type FocusProps,
  type SelectProps,
} from './focus/components.ts'
export { useBack } from './focus/remote.ts'
export { Grid, List, type GridProps, type ListProps } from './lists/list.ts'
export { Stack, useStack, type StackControls } from './stack.ts'
export { Button, type ButtonProps } from './widgets/button.ts'
export { Card, cardHeight, type CardProps } from './widgets/card.ts'
export { Icon } from './widgets/icon.ts'
export { ICON_NAMES, type IconName } from './widgets/icons.ts'
export { Label, type LabelProps, type Tone } from './widgets/label.ts'
export { ListItem, type ListItemProps } from './widgets/list-item.ts'
export { EmptyState, Page } from './widgets/page.ts'
export { ProgressBar, Spinner } from './widgets/progress.ts'
