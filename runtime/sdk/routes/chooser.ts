// The standard way for a viewer to choose a route.

import { h, type VNode } from 'preact'
import { useEffect, useReducer, useRef, useState } from 'preact/hooks'
import { toFailure } from '../../protocol/calls.ts'
import type { MediaRoute, RouteCategory } from '../../protocol/routes.ts'
import { runCallback } from '../connection.ts'
import { FocusGroup, Label, List, ListItem, Spinner, View, defineStrings, useBack, useTheme } from '../ui/index.ts'
import { getMediaRouter } from './router.ts'

export interface RouteChooserProps {
  categories: RouteCategory[]
  title?: string
  /** Once the route is selected; null for this TV. If it rejects, the chooser stays and shows why. */
  onSelect?: (route: MediaRoute | null, details: { hasMoved: boolean }) => unknown
  /** After a choice, or Back. The app closes the chooser by no longer rendering it. */
  onClose: () => unknown
}

type Progress = { stage: 'choosing'; failure?: string } | { stage: 'connecting'; id: string | undefined }

const useStrings = defineStrings({
  en: {
    title: 'Play on',
    thisTv: 'This TV',
    searching: 'Looking for devices…',
    connecting: 'Connecting…',
    busy: 'In use',
    selected: 'selected',
  },
  de: {
    title: 'Wiedergeben auf',
    thisTv: 'Dieser Fernseher',
    searching: 'Geräte werden gesucht…',
    connecting: 'Verbindung wird hergestellt…',
    busy: 'In Benutzung',
    selected: 'ausgewählt',
  },
})

const EVENTS = ['routeadded', 'routechanged', 'routeremoved', 'routeselected', 'routeunselected'] as const
const FILL = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 } as const
const WIDTH = 640
const MAX_ROWS = 5

function useRoutes(categories: RouteCategory[], fail: (error: unknown) => void): MediaRoute[] {
  const router = getMediaRouter()
  const [, redraw] = useReducer<number, unknown>((count) => count + 1, 0)
  useEffect(() => {
    for (const type of EVENTS) router.addEventListener(type, redraw)
    const searching = router.search(categories).catch(fail)
    return () => {
      for (const type of EVENTS) router.removeEventListener(type, redraw)
      void searching.then((stop) => stop?.())
    }
  }, [String(categories)])
  const { selectedRoute } = router
  const found = router.routes.filter((route) => route.categories.some((own) => categories.includes(own)))
  return selectedRoute && !found.some(({ id }) => id === selectedRoute.id) ? [selectedRoute, ...found] : found
}

/** A stream that is playing elsewhere follows the viewer's choice. Says whether one did. */
async function go(route: MediaRoute | null): Promise<boolean> {
  const router = getMediaRouter()
  const isUnderWay = ['playing', 'paused', 'buffering'].includes(router.player.status.state)
  if (isUnderWay && route?.categories.includes('remote-playback') && route.id !== router.selectedRoute?.id) {
    try {
      await router.transferTo(route)
      return true
    } catch (error) {
      // Someone else's stream stays where it is.
      if (toFailure(error).name !== 'SecurityError') throw error
    }
  }
  await (route ? router.select(route) : router.unselect({ stop: true }))
  return false
}

/** A dialog over the whole of its parent, with this TV and every route in the categories. */
export function RouteChooser({ categories, title, onSelect, onClose }: RouteChooserProps): VNode {
  const { colors, spacing, radius, sizes } = useTheme()
  const strings = useStrings()
  const [progress, setProgress] = useState<Progress>({ stage: 'choosing' })
  const fail = (error: unknown): void => setProgress({ stage: 'choosing', failure: toFailure(error).message })
  const rows = [null, ...useRoutes(categories, fail)]
  const lastChoice = useRef(0)
  const router = getMediaRouter()

  useBack(() => {
    lastChoice.current++
    // Choosing again what is selected calls off the change.
    const { selectedRoute } = router
    if (progress.stage === 'connecting') (selectedRoute ? router.select(selectedRoute) : router.unselect()).catch(fail)
    runCallback(onClose)
  })

  function choose(route: MediaRoute | null): void {
    const choice = ++lastChoice.current
    const isLast = (): boolean => choice === lastChoice.current
    setProgress({ stage: 'connecting', id: route?.id })
    go(route)
      .then((hasMoved) => isLast() && onSelect?.(route, { hasMoved }))
      .then(
        () => isLast() && runCallback(onClose),
        (error: unknown) => isLast() && fail(error),
      )
  }

  function renderItem(index: number): VNode {
    const route = rows[index] ?? null
    const selected = route?.id === router.selectedRoute?.id
    const isConnecting = progress.stage === 'connecting' && progress.id === route?.id
    const name = route?.name ?? strings.thisTv
    const subtitle = isConnecting ? strings.connecting : route?.description
    const value = route?.isBusy && !selected ? strings.busy : undefined
    return h(ListItem, {
      title: name,
      subtitle,
      value,
      selected,
      label: [name, subtitle, value, selected && strings.selected].filter(Boolean).join(', '),
      height: sizes.tallItem,
      icon: !route ? 'home' : route.kind === 'display' ? 'pip' : route.hasVideo ? 'tv' : 'audio',
      trailingIcon: selected ? 'check' : undefined,
      onSelect: () => choose(route),
    })
  }

  const heading = title ?? strings.title
  const failure = progress.stage === 'choosing' ? progress.failure : undefined
  const box = { width: WIDTH, gap: spacing.md, paddingX: spacing.lg, paddingY: spacing.lg, radius: radius.lg }
  return h(
    FocusGroup,
    { ...FILL, trap: true, label: heading, align: 'center', justify: 'center', background: colors.scrim },
    h(
      View,
      { ...box, background: colors.surface, borderWidth: 1, borderColor: colors.line },
      h(Label, { variant: 'heading', shrink: 0, marginLeft: 20 }, heading),
      h(List, {
        count: rows.length,
        keyOf: (index: number) => rows[index]?.id ?? '',
        itemSize: sizes.tallItem,
        height: Math.min(rows.length, MAX_ROWS) * sizes.tallItem,
        autoFocus: true,
        renderItem,
      }),
      h(
        View,
        { direction: 'row', align: 'center', gap: spacing.md, paddingX: 20 },
        !failure && h(Spinner, { size: 24 }),
        h(Label, { variant: 'caption', tone: failure ? 'warning' : 'muted', lines: 2 }, failure ?? strings.searching),
      ),
    ),
  )
}
