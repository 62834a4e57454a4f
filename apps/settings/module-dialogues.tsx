import { answerModule, onModuleDialogue, type ModuleDialogue } from 'yagi:system'
import { defineStrings, FocusGroup, useBack, useEffect, useState, type Element } from 'yagi:ui'
import { PinEntry, Step, type Action } from 'yagi:ui/screens'

const useStrings = defineStrings({
  en: { module: 'CI module', answer: 'Your answer', back: 'Back' },
  de: { module: 'CI-Modul', answer: 'Ihre Antwort', back: 'Zurück' },
})

type Shown = Exclude<ModuleDialogue, { kind: 'closed' }>
type Answer = number | string | null

/** How long an answered dialogue waits for the next, so that a mute module cannot keep the remote. */
const REPLY_MS = 2000
/** Longer secrets, and those whose length the module does not know (EN 50221 §8.6.5.2), are typed as passwords. */
const MAX_PIN_LENGTH = 8

function Dialogue({ dialogue, answer }: { dialogue: Shown; answer: (answer: Answer) => void }): Element {
  const strings = useStrings()
  useBack(() => answer(null))
  const heading = { icon: 'card', breadcrumb: strings.module } as const
  const back = { id: 'back', title: strings.back, onSelect: () => answer(null) }
  if (dialogue.kind === 'enquiry') {
    const { text, isBlind, length } = dialogue
    if (isBlind && length > 0 && length <= MAX_PIN_LENGTH)
      return <PinEntry title={text} length={length} onSubmit={answer} onCancel={back.onSelect} />
    const kind = isBlind ? 'password' : 'editable'
    const field: Action = {
      kind,
      title: strings.answer,
      value: '',
      layout: 'number',
      maxLength: length || undefined,
      onChange: answer,
    }
    return <Step guidance={{ ...heading, title: text }} actions={[field, back]} />
  }
  const { kind, title, subtitle, footer, items } = dialogue
  const actions = items.map((item, index): Action => {
    const row = { id: String(index), title: item }
    return kind === 'menu' ? { ...row, onSelect: () => answer(index) } : { ...row, kind: 'info' }
  })
  const description = [subtitle, footer].filter(Boolean).join('\n')
  return <Step guidance={{ ...heading, title, description }} actions={[...actions, back]} />
}

/** Over every page, since a module may also speak unasked. */
export function ModuleDialogues(): Element | null {
  const [state, setState] = useState<{ dialogue: Shown; count: number; isAnswered?: boolean } | null>(null)
  useEffect(() => {
    const end = (slot?: number): void => setState((last) => (last?.dialogue.slot === slot ? null : last))
    navigator.tv.oncicardchanged = ({ card }) => card?.state !== 'connected' && end(card?.slot)
    return onModuleDialogue((dialogue) => {
      if (dialogue.kind === 'closed') end(dialogue.slot)
      else setState((last) => ({ dialogue, count: (last?.count ?? 0) + 1 }))
    })
  }, [])
  useEffect(() => {
    if (!state?.isAnswered) return undefined
    const timer = setTimeout(() => setState(null), REPLY_MS)
    return () => clearTimeout(timer)
  }, [state])
  if (!state) return null

  function answer(given: Answer): void {
    if (!state || state.isAnswered) return
    setState({ ...state, isAnswered: true })
    answerModule(state.dialogue, given).catch(() => setState(null))
  }

  return (
    <FocusGroup key={state.count} trap position="absolute" top={0} right={0} bottom={0} left={0}>
      <Dialogue dialogue={state.dialogue} answer={answer} />
    </FocusGroup>
  )
}
