// First-time set-up: language, country, sources, scan and PIN.

import { getPreferences, onPreferencesChanged, setPreferences } from 'yagi:system'
import { render } from 'yagi:ui'
import { GuidedSteps } from 'yagi:ui/screens'
import { LanguageStep } from './place-steps.tsx'

/** Opened again on a TV that is in use, it can be left at any point. */
const isRepeat = getPreferences().isSetUp

async function finish(): Promise<void> {
  await setPreferences({ isSetUp: true })
  close()
}

// Set-up may also be completed from outside, as the bench does.
if (!isRepeat) onPreferencesChanged(({ isSetUp }) => isSetUp && close())

render(
  <GuidedSteps onFinish={finish} onCancel={() => isRepeat && close()}>
    <LanguageStep />
  </GuidedSteps>,
)
