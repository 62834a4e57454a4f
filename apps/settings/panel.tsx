import type { Children, Element, IconName } from 'yagi:ui'
import { Step, type Action } from 'yagi:ui/screens'
import { causeOf, useFlow } from './flow.tsx'
import { reloadAll, type Loaded } from './loaded.ts'
import { useSharedStrings } from './strings.ts'

export interface Heading {
  icon: IconName
  title: string
  about?: string
  /** The title of the screen that this one belongs to. */
  within?: string
}

interface PanelProps extends Heading {
  /** What the screen shows. Until it has come there is a spinner, and if it fails, the cause. */
  needs?: Loaded<unknown>
  actions: Action[]
  /** Below the heading. */
  children?: Children
}

/** One screen of the settings. */
export function Panel({ icon, title, about, within, needs, actions, children }: PanelProps): Element {
  const strings = useSharedStrings()
  const { back } = useFlow()
  const guidance = { icon, title, breadcrumb: within ?? strings.settings }
  if (needs?.error) {
    const description = `${strings.notLoaded}: ${causeOf(needs.error)}`
    const retry = { title: strings.retry, onSelect: reloadAll }
    return <Step guidance={{ ...guidance, icon: 'warning', description }} actions={[retry]} />
  }
  if (needs && needs.value === undefined) return <Step guidance={guidance} isLoading />
  // A screen that only tells things would show no focus.
  const exit = actions.every(({ kind }) => kind === 'info') ? [{ title: strings.back, onSelect: back }] : []
  return (
    <Step guidance={{ ...guidance, description: about }} actions={[...actions, ...exit]}>
      {children}
    </Step>
  )
}
