import { setPreferences } from 'yagi:system'
import { useMemo, type Element } from 'yagi:ui'
import { radioActions, Step, useSteps } from 'yagi:ui/screens'
import { SourcesStep } from './channel-steps.tsx'
import { LANGUAGES, listCountries } from './places.ts'
import { usePreferences } from './state.ts'
import { useBreadcrumb, useStrings } from './strings.ts'

export function LanguageStep(): Element {
  const strings = useStrings()
  const steps = useSteps()
  const breadcrumb = useBreadcrumb('language')
  return (
    <Step
      guidance={{ breadcrumb, icon: 'language', title: strings.welcome, description: strings.chooseLanguage }}
      actions={radioActions(LANGUAGES, usePreferences().language, async (language) => {
        await setPreferences({ language })
        steps.push(<CountryStep />, 'country')
      })}
    />
  )
}

function CountryStep(): Element {
  const strings = useStrings()
  const steps = useSteps()
  const breadcrumb = useBreadcrumb('country')
  const { language, country } = usePreferences()
  const countries = useMemo(() => listCountries(language, country), [language])
  return (
    <Step
      guidance={{ breadcrumb, icon: 'home', title: strings.country, description: strings.chooseCountry }}
      actions={radioActions(countries, country, async (chosen) => {
        await setPreferences({ country: chosen })
        steps.push(<SourcesStep />, 'sources')
      })}
    />
  )
}
