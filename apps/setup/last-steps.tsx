import { getChannelPage } from 'yagi:guide'
import { getParentalSettings } from 'yagi:system'
import { useState, type Element } from 'yagi:ui'
import { NewPin, Step, useSteps, type Action } from 'yagi:ui/screens'
import { LANGUAGES, listCountries } from './places.ts'
import { useAnswer, usePreferences } from './state.ts'
import { useBreadcrumb, useStrings } from './strings.ts'

export function PinStep(): Element {
  const strings = useStrings()
  const steps = useSteps()
  const breadcrumb = useBreadcrumb('pin')
  const parental = useAnswer(getParentalSettings)
  const [entry, setEntry] = useState<'closed' | 'open' | 'done'>('closed')
  const hasPin = entry === 'done' || Boolean(parental?.hasPin)

  async function setPin(pin: string): Promise<void> {
    await navigator.tv.setParentalControlPin('', pin)
    setEntry('done')
    steps.push(<ReadyStep hasPin />)
  }

  const goOn = { id: 'on', hasNext: true, onSelect: () => steps.push(<ReadyStep hasPin={hasPin} />) }
  const actions: Action[] = hasPin
    ? [{ ...goOn, title: strings.next }]
    : [
        { title: strings.setPin, description: strings.fourDigits, onSelect: () => setEntry('open') },
        { ...goOn, title: strings.notNow },
      ]
  return (
    <>
      <Step
        guidance={{
          breadcrumb,
          icon: 'lock',
          title: strings.pin,
          description: hasPin ? strings.hasPin : strings.pinHelp,
        }}
        isLoading={!parental}
        actions={actions}
      />
      {entry === 'open' && <NewPin onSubmit={setPin} onCancel={() => setEntry('closed')} />}
    </>
  )
}

async function countChannels(): Promise<number> {
  return (await getChannelPage(0, 0)).total
}

function ReadyStep({ hasPin }: { hasPin: boolean }): Element {
  const strings = useStrings()
  const steps = useSteps()
  const { language, country } = usePreferences()
  const channelCount = useAnswer(countChannels, 'channelschanged')
  const summary = [
    [strings.language, LANGUAGES.find(({ value }) => value === language)?.title],
    [strings.countryName, listCountries(language, country).find(({ value }) => value === country)?.title],
    [strings.channels, String(channelCount ?? '…')],
    [strings.pin, hasPin ? strings.pinIsSet : strings.noPin],
  ] as const
  return (
    <Step
      guidance={{ icon: 'check', title: strings.ready, description: strings.readyHelp }}
      actions={[
        ...summary.map(([title, description]): Action => ({ kind: 'info', title, description })),
        { title: strings.watch, icon: 'tv', onSelect: steps.finish },
      ]}
    />
  )
}
