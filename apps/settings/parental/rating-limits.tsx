import { getParentalSettings, setRatingLimits, type RatingLimits as Limits } from 'yagi:system'
import { defineStrings, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { inTurn } from '../in-turn.ts'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Rating limits',
    about: 'A programme over a limit needs the PIN. Broadcasters give either an age or a US rating.',
    age: 'Age limit',
    upTo: (age: number) => `Allow up to age ${age}`,
    noLimit: 'No limit',
    tv: 'US TV ratings',
    film: 'US film ratings',
    from: (rating: string) => `Block ${rating} and above`,
    unrated: 'Block unrated programmes',
  },
  de: {
    title: 'Altersgrenzen',
    about: 'Sendungen über einer Grenze brauchen die PIN. Sender nennen ein Alter oder eine US-Einstufung.',
    age: 'Altersfreigabe',
    upTo: (age: number) => `Bis ${age} Jahre erlauben`,
    noLimit: 'Keine Grenze',
    tv: 'US-Einstufung für TV',
    film: 'US-Einstufung für Filme',
    from: (rating: string) => `Ab ${rating} sperren`,
    unrated: 'Ohne Einstufung sperren',
  },
})

const AGES = [0, 6, 7, 10, 12, 14, 15, 16, 17]
const US_SCALES = {
  tv: ['TV-Y', 'TV-Y7', 'TV-G', 'TV-PG', 'TV-14', 'TV-MA'],
  film: ['G', 'PG', 'PG-13', 'R', 'NC-17', 'X'],
}

export function RatingLimits({ pin, within }: { pin: string; within: string }): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  const settings = useLoaded(getParentalSettings)
  const { maxAge, blockedUsRatings = [], blocksUnrated = false } = settings.value?.limits ?? {}
  const change = (changesTo: (limits: Limits) => Limits): unknown =>
    attempt(
      inTurn(async () => {
        const { limits } = await getParentalSettings()
        await setRatingLimits(pin, { ...limits, ...changesTo(limits) })
      }),
    )
  const noLimit = { value: undefined, title: strings.noLimit }

  function scale(name: keyof typeof US_SCALES): Action {
    const ratings = US_SCALES[name]
    const options = [noLimit, ...ratings.map((value) => ({ value, title: strings.from(value) }))]
    const choose = (rating: string | undefined): unknown =>
      change(({ blockedUsRatings: blocked = [] }) => ({
        blockedUsRatings: blocked.filter((other) => !ratings.includes(other)).concat(rating ?? []),
      }))
    const lowest = ratings.find((rating) => blockedUsRatings.includes(rating))
    return { kind: 'menu', title: strings[name], subActions: radioActions(options, lowest, choose) }
  }

  const ages = [...new Set(AGES.concat(maxAge ?? []))].sort((a, b) => a - b)
  const ageOptions = [noLimit, ...ages.map((value) => ({ value, title: strings.upTo(value) }))]
  const actions: Action[] = [
    {
      kind: 'menu',
      title: strings.age,
      subActions: radioActions(ageOptions, maxAge, (age) => change(() => ({ maxAge: age }))),
    },
    scale('tv'),
    scale('film'),
    {
      kind: 'checkbox',
      title: strings.unrated,
      isChecked: blocksUnrated,
      onChange: (isOn) => change(() => ({ blocksUnrated: isOn })),
    },
  ]
  return (
    <Panel icon="lock" within={within} title={strings.title} about={strings.about} needs={settings} actions={actions} />
  )
}
