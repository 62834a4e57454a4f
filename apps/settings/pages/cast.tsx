import { forgetCastSenders, getCastSettings, getParentalSettings, setCastSettings, type GuestPolicy } from 'yagi:system'
import { defineStrings, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'
import { usePinGate } from '../parental/pin-gate.tsx'

const MAX_NAME_LENGTH = 40
const POLICIES: GuestPolicy[] = ['open', 'approval', 'pin']

const useStrings = defineStrings({
  en: {
    title: 'Casting',
    on: 'Phones and computers on your network can play films, music and photos on this TV.',
    off: 'Switch casting on to play films, music and photos from a phone or a computer.',
    allow: 'Allow casting',
    name: 'Name of this TV',
    noName: 'The TV needs a name',
    guests: 'New devices',
    open: 'Let them all in',
    approval: 'Ask on the screen',
    pin: 'Ask for the PIN',
    noPin: 'Choose a PIN under Parental control first',
    forget: 'Forget allowed devices',
    known: 'Allowed so far:',
  },
  de: {
    title: 'Streamen',
    on: 'Handys und Computer in Ihrem Netzwerk können hier Filme, Musik und Fotos abspielen.',
    off: 'Schalten Sie Streamen ein, um Filme, Musik und Fotos vom Handy oder Computer abzuspielen.',
    allow: 'Streamen erlauben',
    name: 'Name des Fernsehers',
    noName: 'Der Fernseher braucht einen Namen',
    guests: 'Neue Geräte',
    open: 'Alle zulassen',
    approval: 'Am Bildschirm fragen',
    pin: 'Nach der PIN fragen',
    noPin: 'Zuerst im Jugendschutz eine PIN wählen',
    forget: 'Erlaubte Geräte vergessen',
    known: 'Bisher erlaubt:',
  },
})

async function load(): Promise<Awaited<ReturnType<typeof getCastSettings>> & { hasPin: boolean }> {
  const [settings, { hasPin }] = await Promise.all([getCastSettings(), getParentalSettings()])
  return { ...settings, hasPin }
}

function Content(): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  const withPin = usePinGate()
  const settings = useLoaded(load)
  const { isOn = false, name = '', guests, knownSenders = 0, hasPin } = settings.value ?? {}

  function choose(next: GuestPolicy): unknown {
    const change = (pin?: string): unknown => attempt(setCastSettings({ guests: next }, pin))
    return guests === 'pin' && next !== 'pin' ? withPin(change) : change()
  }

  const policies = POLICIES.map((value) => ({ value, title: strings[value] }))
  const subActions = radioActions(policies, guests, choose).map((action) =>
    action.id === 'pin' && !hasPin ? { ...action, isDisabled: true, description: strings.noPin } : action,
  )
  const actions: Action[] = [
    {
      kind: 'checkbox',
      title: strings.allow,
      isChecked: isOn,
      onChange: (isChecked) => attempt(setCastSettings({ isOn: isChecked })),
    },
    {
      kind: 'editable',
      title: strings.name,
      value: name,
      maxLength: MAX_NAME_LENGTH,
      validate: (text) => (text.trim() ? undefined : strings.noName),
      onChange: (text) => attempt(setCastSettings({ name: text })),
    },
    { kind: 'menu', title: strings.guests, subActions },
    {
      title: strings.forget,
      description: `${strings.known} ${knownSenders}`,
      onSelect: () => attempt(forgetCastSenders()),
    },
  ]
  const about = isOn ? strings.on : strings.off
  return <Panel icon="cast" title={strings.title} about={about} needs={settings} actions={actions} />
}

export const cast: SettingsPage = { link: 'cast', icon: 'cast', useStrings, Content }
