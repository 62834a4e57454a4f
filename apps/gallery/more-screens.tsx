import {
  Button,
  EmptyState,
  FocusGroup,
  ListItem,
  Page,
  useStack,
  useState,
  type Element,
  type IconName,
} from 'yagi:ui'
import { GuidedSteps, NewPin, Onboarding, PinEntry, radioActions, Step, useSteps } from 'yagi:ui/screens'
import { FilmDetails, FilmSearch, Player, RemoveDialog } from './film-screens.tsx'
import { film } from './films.ts'
import { useStrings } from './strings.ts'

const QUALITIES = ['SD', 'HD', 'UHD'].map((title) => ({ value: title, title }))

function QualityStep(): Element {
  const strings = useStrings()
  const [quality, setQuality] = useState('HD')
  return (
    <Step
      guidance={{ title: strings.quality, breadcrumb: strings.steps, icon: 'tv' }}
      actions={radioActions(QUALITIES, quality, setQuality)}
      buttons={[{ title: strings.done, onSelect: useSteps().finish }]}
    />
  )
}

function FirstStep(): Element {
  const strings = useStrings()
  const steps = useSteps()
  const [name, setName] = useState('Yagi')
  const [password, setPassword] = useState('')
  const [date, setDate] = useState('2031-12-24')
  const [quality, setQuality] = useState('HD')
  const [isChecked, setIsChecked] = useState(true)
  return (
    <Step
      guidance={{ title: strings.steps, description: strings.stepsHint, breadcrumb: strings.gallery, icon: 'list' }}
      actions={[
        { kind: 'info', title: strings.information },
        { kind: 'editable', title: strings.name, value: name, onChange: setName },
        { kind: 'password', title: strings.password, value: password, onChange: setPassword },
        { kind: 'date', title: strings.date, value: date, onChange: setDate },
        { kind: 'checkbox', title: strings.subtitles, isChecked, onChange: setIsChecked },
        { kind: 'menu', title: strings.quality, subActions: radioActions(QUALITIES, quality, setQuality) },
        { title: strings.next, hasNext: true, onSelect: () => steps.push(<QualityStep />) },
      ]}
    />
  )
}

function Welcome(): Element {
  const strings = useStrings()
  const { pop } = useStack()
  return (
    <Onboarding
      id="welcome"
      pages={[
        { title: strings.welcome, description: strings.welcomeHint, icon: 'home' },
        { title: strings.steps, description: strings.stepsHint, icon: 'list' },
      ]}
    >
      <Page title={strings.onboarding}>
        <EmptyState icon="check" title={strings.shownOnce}>
          <Button label={strings.done} onSelect={pop} />
        </EmptyState>
      </Page>
    </Onboarding>
  )
}

/** Opens each of the screens that need the whole display. `onOverlay` shows one over the gallery, or none. */
export function MoreScreens({ onOverlay }: { onOverlay: (overlay: Element | null) => void }): Element {
  const strings = useStrings()
  const { push, pop } = useStack()
  const dismiss = (): void => onOverlay(null)
  const check = (pin: string): string | void => (pin === '1234' ? dismiss() : strings.wrongPin)
  const screens: [string, IconName, (screen: Element) => void, Element][] = [
    [strings.details, 'info', push, <FilmDetails film={{ ...film(1), title: strings.longTitle }} />],
    [strings.playback, 'play', push, <Player film={film(0)} />],
    [strings.search, 'search', push, <FilmSearch />],
    [
      strings.steps,
      'list',
      push,
      <GuidedSteps onFinish={pop}>
        <FirstStep />
      </GuidedSteps>,
    ],
    [strings.onboarding, 'home', push, <Welcome />],
    [strings.dialog, 'warning', onOverlay, <RemoveDialog onClose={dismiss} />],
    [
      strings.pin,
      'lock',
      onOverlay,
      <PinEntry title={strings.pin} message={strings.pinHint} onSubmit={check} onCancel={dismiss} />,
    ],
    [strings.newPin, 'edit', onOverlay, <NewPin onSubmit={dismiss} onCancel={dismiss} />],
  ]
  return (
    <FocusGroup>
      {screens.map(([title, icon, show, screen]) => (
        <ListItem key={icon} title={title} icon={icon} trailingIcon="chevronRight" onSelect={() => show(screen)} />
      ))}
    </FocusGroup>
  )
}
