// How a page moves on, asks, and reports what went wrong.

import { createContext, useContext, useState, type Children, type Element } from 'yagi:ui'
import { Dialog, useSteps, type PlainAction } from 'yagi:ui/screens'
import { reloadAll } from './loaded.ts'
import { useSharedStrings } from './strings.ts'

interface Question {
  title: string
  warning: string
  /** On the button that goes ahead. */
  verb: string
}

interface Flow {
  open: (screen: Element) => void
  /** Does nothing once this screen is covered or gone, and nor does `open`. */
  back: () => void
  /** An action that opens a screen. */
  link: (title: string, screen: Element) => PlainAction
  /** Shows a dialog over every screen, or with null takes it away. */
  cover: (dialog: Element | null) => void
  /** The focus starts on Cancel. */
  confirm: (question: Question, onConfirmed: () => unknown) => void
  /** Waits for a change, tells the viewer if it failed, and has every screen read the TV again. */
  attempt: (change: Promise<unknown>, onDone?: () => unknown) => Promise<void>
}

/** Room for two German buttons in large text. */
const QUESTION_WIDTH = 780

const CoverContext = createContext<Flow['cover']>(() => {})

export function causeOf(error: unknown): string {
  return (error as Partial<Error> | null)?.message ?? String(error)
}

export function Dialogs({ children }: { children?: Children }): Element {
  const [dialog, setDialog] = useState<Element | null>(null)
  return (
    <CoverContext.Provider value={setDialog}>
      {children}
      {dialog}
    </CoverContext.Provider>
  )
}

export function useFlow(): Flow {
  const strings = useSharedStrings()
  const { push, pop } = useSteps()
  const cover = useContext(CoverContext)
  const uncover = (): void => cover(null)
  return {
    open: push,
    back: pop,
    cover,
    link: (title, screen) => ({ title, hasNext: true, onSelect: () => push(screen) }),
    confirm({ title, warning, verb }, onConfirmed) {
      const goAhead = (): unknown => {
        uncover()
        return onConfirmed()
      }
      const buttons = [
        { title: strings.cancel, autoFocus: true, onSelect: uncover },
        { title: verb, onSelect: goAhead },
      ]
      cover(
        <Dialog
          key="question"
          width={QUESTION_WIDTH}
          icon="warning"
          title={title}
          message={warning}
          buttons={buttons}
          onClose={uncover}
        />,
      )
    },
    async attempt(change, onDone) {
      try {
        await change
        onDone?.()
      } catch (error) {
        cover(<Dialog key="failure" icon="warning" title={strings.failed} message={causeOf(error)} onClose={uncover} />)
      }
      reloadAll()
    },
  }
}
