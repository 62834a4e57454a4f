import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { FocusGroup, Label, useKey, useTheme, View } from '../index.ts'
import { actionButton, type RenderAction } from './action-buttons.ts'
import type { ScreenAction } from './props.ts'
import { SeekBar } from './seek-bar.ts'
import { useStrings } from './strings.ts'

export interface PlaybackControlsProps {
  title: string
  subtitle?: string
  positionMs: number
  durationMs: number
  isPlaying: boolean
  onPlayingChange(isPlaying: boolean): unknown
  /** Without it, nothing offers to seek. */
  onSeek?(positionMs: number): unknown
  /** Ten seconds by default. */
  skipMs?: number
  /** While playing, they hide this long after the last key: five seconds by default, and never with 0. */
  hideAfterMs?: number
  /** More buttons, at the far end. */
  actions?: readonly ScreenAction[]
  /** Changes the usual buttons, whose ids are `rewind`, `play` and `forward`. */
  transport?(usual: ScreenAction[]): ScreenAction[]
  renderTitle?(): Children
  renderTimeline?(usual: Children): Children
  renderAction?: RenderAction
}

/** Whether the keys have rested for that long. */
function useIsIdle(afterMs: number): boolean {
  const [isIdle, setIsIdle] = useState(false)
  const timer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined)
  const restart = (): void => {
    clearTimeout(timer.current)
    setIsIdle(false)
    if (afterMs > 0) timer.current = setTimeout(() => setIsIdle(true), afterMs)
  }
  useKey(restart)
  useEffect(() => {
    restart()
    return () => clearTimeout(timer.current)
  }, [afterMs])
  return isIdle
}

/** The foot of a player. It plays nothing itself: the app gives the state, and hears what the viewer wants. */
export function PlaybackControls(props: PlaybackControlsProps): VNode {
  const { title, subtitle, positionMs, durationMs, isPlaying, onPlayingChange, onSeek, renderAction } = props
  const { skipMs = 10_000, hideAfterMs = 5000, actions = [] } = props
  const { colors, safe, spacing, transitionMs } = useTheme()
  const strings = useStrings()
  const isHidden = useIsIdle(isPlaying ? hideAfterMs : 0)

  const toggle = (): unknown => onPlayingChange(!isPlaying)
  const skip = (steps: number): unknown => onSeek?.(Math.max(0, Math.min(durationMs, positionMs + steps * skipMs)))
  const mediaKeys: Partial<Record<string, () => unknown>> = {
    MediaPlayPause: toggle,
    MediaPlay: () => onPlayingChange(true),
    MediaPause: () => onPlayingChange(false),
    MediaRewind: () => skip(-1),
    MediaFastForward: () => skip(1),
  }
  useKey((key, { isRepeat }) => {
    if (!isRepeat || key !== 'MediaPlayPause') mediaKeys[key]?.()
    return key in mediaKeys
  })

  const state = isPlaying ? 'pause' : 'play'
  const play: ScreenAction = { id: 'play', label: strings[state], icon: state, onSelect: toggle }
  const skipper = (id: 'rewind' | 'forward', steps: number): ScreenAction[] =>
    onSeek ? [{ id, label: strings[id], icon: id, onSelect: () => skip(steps) }] : []
  const usual = [...skipper('rewind', -1), play, ...skipper('forward', 1)]
  const transport = (props.transport?.(usual) ?? usual).map((action) =>
    h(
      FocusGroup,
      { key: action.id ?? action.label, autoFocus: action.id === 'play' },
      actionButton(action, renderAction, true),
    ),
  )
  const timeline = h(SeekBar, { positionMs, durationMs, onSkip: onSeek && skip, onSelect: toggle })
  const heading = [h(Label, { variant: 'title' }, title), subtitle ? h(Label, { tone: 'muted' }, subtitle) : null]

  // While they are hidden the outer group holds the focus, so the first key only brings them back.
  return h(
    FocusGroup,
    { position: 'absolute', left: 0, right: 0, bottom: 0, label: title },
    h(
      FocusGroup,
      {
        ...{ disabled: isHidden, opacity: isHidden ? 0 : 1, transitionMs, gap: spacing.md },
        ...{ paddingX: safe.x, paddingTop: 160, paddingBottom: safe.y },
        gradient: { angle: 180, colors: ['#00000000', colors.scrim, colors.panel] },
      },
      props.renderTitle ? props.renderTitle() : h(View, {}, heading),
      props.renderTimeline ? props.renderTimeline(timeline) : timeline,
      h(
        FocusGroup,
        { direction: 'row', gap: spacing.md },
        h(FocusGroup, { direction: 'row', dir: 'ltr', gap: spacing.md }, transport),
        h(View, { grow: 1 }),
        actions.map((action) => actionButton(action, renderAction)),
      ),
    ),
  )
}
