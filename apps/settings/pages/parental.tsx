import { getParentalSettings } from 'yagi:system'
import { defineStrings, useEffect, useState, type Element } from 'yagi:ui'
import { NewPin, type Action } from 'yagi:ui/screens'
import { ChannelList } from '../channels/channel-list.tsx'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'
import { usePinGate } from '../parental/pin-gate.tsx'
import { RatingLimits } from '../parental/rating-limits.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Parental control',
    on: 'Locked channels and programmes over the limits need the PIN.',
    off: 'Locks and limits are kept, but block nothing while parental control is off.',
    noPin: 'Choose a PIN to lock channels and to limit programmes by age.',
    control: 'Use locks and limits',
    limits: 'Rating limits',
    locks: 'Channel locks',
    locksAbout: 'A ticked channel needs the PIN, whatever is on.',
    setPin: 'Choose a PIN',
    changePin: 'Change the PIN',
    removePin: 'Remove the PIN',
    removeQuestion: 'Remove the PIN?',
    removeWarning: 'This also switches parental control off.',
  },
  de: {
    title: 'Jugendschutz',
    on: 'Gesperrte Sender und Sendungen über den Grenzen brauchen die PIN.',
    off: 'Sperren und Grenzen bleiben gespeichert, wirken aber erst, wenn der Jugendschutz an ist.',
    noPin: 'Wählen Sie eine PIN, um Sender zu sperren und Altersgrenzen zu setzen.',
    control: 'Jugendschutz einschalten',
    limits: 'Altersgrenzen',
    locks: 'Sendersperren',
    locksAbout: 'Ein markierter Sender braucht immer die PIN.',
    setPin: 'PIN wählen',
    changePin: 'PIN ändern',
    removePin: 'PIN entfernen',
    removeQuestion: 'PIN entfernen?',
    removeWarning: 'Damit wird auch der Jugendschutz ausgeschaltet.',
  },
})

function Locks({ pin }: { pin: string }): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  return (
    <ChannelList
      icon="lock"
      within={strings.title}
      title={strings.locks}
      about={strings.locksAbout}
      isChecked={({ isParentalLocked }) => isParentalLocked}
      onSelect={(channel) => attempt(channel.setParentalLock(pin, !channel.isParentalLocked))}
    />
  )
}

/** The PIN is asked for once, and forgotten when the viewer leaves the page. */
function Content(): Element {
  const strings = useStrings()
  const { attempt, back, confirm, cover, link } = useFlow()
  const withPin = usePinGate()
  const [pin, setPin] = useState<string | undefined>(undefined)
  const settings = useLoaded(getParentalSettings)
  const isControlled = settings.value?.isControlled ?? false
  useEffect(() => void withPin(setPin, back), [])
  if (pin === undefined) return <Panel icon="lock" title={strings.title} needs={{}} actions={[]} />
  const former = pin

  /** A first PIN switches control on, and none switches it off. */
  async function replacePin(next: string): Promise<void> {
    await navigator.tv.setParentalControlPin(former, next)
    setPin(next)
    if (!former || !next) await navigator.tv.setParentalControl(next, next !== '')
  }

  function choosePin(): void {
    const submit = (next: string): Promise<void> => attempt(replacePin(next), () => cover(null))
    cover(<NewPin onSubmit={submit} onCancel={() => cover(null)} />)
  }

  const question = { title: strings.removeQuestion, warning: strings.removeWarning, verb: strings.removePin }
  const actions: Action[] = [
    {
      kind: 'checkbox',
      title: strings.control,
      isChecked: isControlled,
      onChange: (isOn) => attempt(navigator.tv.setParentalControl(pin, isOn)),
    },
    link(strings.limits, <RatingLimits pin={pin} within={strings.title} />),
    link(strings.locks, <Locks pin={pin} />),
    { title: strings.changePin, onSelect: choosePin },
    { title: strings.removePin, onSelect: () => confirm(question, () => attempt(replacePin(''))) },
  ]
  // Control can be on without a PIN, and must then still be within reach.
  const withoutPin = [{ title: strings.setPin, onSelect: choosePin }, ...actions.slice(0, isControlled ? 3 : 0)]
  const about = pin ? strings[isControlled ? 'on' : 'off'] : strings.noPin
  return <Panel icon="lock" title={strings.title} about={about} needs={settings} actions={pin ? actions : withoutPin} />
}

export const parental: SettingsPage = { link: 'parental', icon: 'lock', useStrings, Content }
