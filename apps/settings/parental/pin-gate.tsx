import { getParentalSettings } from 'yagi:system'
import { PinEntry } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useSharedStrings } from '../strings.ts'

/** Runs `use` with the right PIN: asked for and checked, or '' while none is set. */
export function usePinGate(): (use: (pin: string) => unknown, onCancel?: () => unknown) => Promise<void> {
  const strings = useSharedStrings()
  const { attempt, cover } = useFlow()

  return (use, onCancel) => {
    let isCancelled = false

    async function check(pin: string): Promise<string | undefined> {
      try {
        // Leaving the switch as it is changes nothing, and has the TV judge the PIN.
        await navigator.tv.setParentalControl(pin, navigator.tv.isParentalControlled)
      } catch (error) {
        if ((error as Error).name === 'NotAllowedError') return strings.tooManyPins
        throw error
      }
      if (isCancelled) return undefined
      cover(null)
      use(pin)
      return undefined
    }

    function cancel(): void {
      isCancelled = true
      cover(null)
      onCancel?.()
    }

    const entry = <PinEntry key="pin" title={strings.enterPin} onSubmit={check} onCancel={cancel} />
    return attempt(getParentalSettings().then(({ hasPin }) => (hasPin ? cover(entry) : use(''))))
  }
}
