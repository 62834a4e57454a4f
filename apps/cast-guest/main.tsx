// Asks the viewer about an unknown sender, over whatever is on. The core starts it and stops it.

import { answerCastGuest, getCastGuest, getParentalSettings, onCastGuest, type CastGuest } from 'yagi:system'
import { defineStrings, render, useState, type Element } from 'yagi:ui'
import { Dialog, PinEntry } from 'yagi:ui/screens'

const useStrings = defineStrings({
  en: {
    title: 'Let this device cast to the TV?',
    remembered: 'Once allowed, it is not asked about again.',
    refuse: 'Refuse',
    allow: 'Allow',
    enterPin: 'Enter your PIN',
    tooManyPins: 'Too many wrong PINs. Try again later.',
  },
  de: {
    title: 'Darf dieses Gerät streamen?',
    remembered: 'Einmal erlaubt, wird nicht erneut gefragt.',
    refuse: 'Ablehnen',
    allow: 'Erlauben',
    enterPin: 'PIN eingeben',
    tooManyPins: 'Zu viele falsche PINs. Bitte später erneut versuchen.',
  },
})

/** A sender chooses its own name, so it gets one short line, after the address. */
const MAX_NAME_LENGTH = 32

function Question({ guest }: { guest: CastGuest }): Element {
  const strings = useStrings()
  const [isEnteringPin, setIsEnteringPin] = useState(false)
  const name = [...guest.userAgent.replace(/[\s\p{C}]+/gu, ' ').trim()].slice(0, MAX_NAME_LENGTH).join('')
  const device = name ? `${guest.address} · ${name}` : guest.address

  async function answer(isAllowed: boolean, pin?: string): Promise<string | undefined> {
    try {
      await answerCastGuest(guest, isAllowed, pin)
    } catch (error) {
      const { name: cause } = error as Error
      if (cause === 'NotAllowedError') return strings.tooManyPins
      // The guest may have given up a moment ago.
      if (cause !== 'NotFoundError') throw error
    }
    return undefined
  }

  async function allow(): Promise<void> {
    if (guest.needsPin && (await getParentalSettings()).hasPin) setIsEnteringPin(true)
    else await answer(true, '')
  }

  const refuse = (): unknown => answer(false)
  if (isEnteringPin)
    return (
      <PinEntry title={strings.enterPin} message={device} onSubmit={(pin) => answer(true, pin)} onCancel={refuse} />
    )
  const buttons = [
    { title: strings.refuse, autoFocus: true, onSelect: refuse },
    { title: strings.allow, onSelect: allow },
  ]
  const message = `${device}\n${strings.remembered}`
  return <Dialog icon="cast" title={strings.title} message={message} buttons={buttons} onClose={refuse} />
}

function show(guest: CastGuest | null): void {
  render(<>{guest && <Question key={guest.guest} guest={guest} />}</>)
}

onCastGuest(show)
const first = await getCastGuest()
if (first) show(first)
else close()
