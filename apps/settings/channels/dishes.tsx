import { getDishes, setDishes, type Dish } from 'yagi:channels'
import { defineStrings, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'
import { useChannelStrings } from './strings.ts'

const useStrings = defineStrings({
  en: {
    title: 'Satellite dishes',
    about: 'List the LNBs in the order of the DiSEqC switch’s inputs. One usual dish needs no entry.',
    add: 'Add a dish',
    remove: 'Remove the last dish',
  },
  de: {
    title: 'Satellitenanlage',
    about:
      'Tragen Sie die LNBs in der Reihenfolge der DiSEqC-Eingänge ein. Eine übliche Schüssel braucht keinen Eintrag.',
    add: 'Schüssel hinzufügen',
    remove: 'Letzte Schüssel entfernen',
  },
})

/** The inputs of a DiSEqC 1.0 switch. */
const MAX_DISHES = 4
const UNIVERSAL: Dish = { oscillatorHz: 9750e6, highBand: { fromHz: 11_700e6, oscillatorHz: 10_600e6 } }
const LNBS = [UNIVERSAL, ...[5150e6, 10_678e6, 10_750e6, 11_300e6].map((oscillatorHz): Dish => ({ oscillatorHz }))]

function nameOf({ oscillatorHz, highBand }: Dish): string {
  return highBand
    ? `Universal, ${oscillatorHz / 1e6} / ${highBand.oscillatorHz / 1e6} MHz`
    : `${oscillatorHz / 1e6} MHz`
}

export function Dishes(): Element {
  const strings = { ...useChannelStrings(), ...useStrings() }
  const { attempt } = useFlow()
  const loaded = useLoaded(getDishes)
  const dishes = loaded.value ?? []
  const actions: Action[] = [
    ...dishes.map((dish, input): Action => {
      const own = LNBS.find((lnb) => nameOf(lnb) === nameOf(dish)) ?? dish
      const lnbs = [...new Set([...LNBS, own])]
      const options = lnbs.map((lnb, value) => ({ value, title: nameOf(lnb) }))
      const choose = (index: number): unknown =>
        attempt(setDishes(dishes.with(input, { ...(lnbs[index] ?? own), orbitalPosition: dish.orbitalPosition })))
      return {
        kind: 'menu',
        title: strings.dish(input + 1),
        subActions: radioActions(options, lnbs.indexOf(own), choose),
      }
    }),
    {
      title: strings.add,
      icon: 'plus',
      isDisabled: dishes.length >= MAX_DISHES,
      onSelect: () => attempt(setDishes([...dishes, UNIVERSAL])),
    },
    {
      title: strings.remove,
      icon: 'trash',
      isDisabled: !dishes.length,
      onSelect: () => attempt(setDishes(dishes.slice(0, -1))),
    },
  ]
  return (
    <Panel
      icon="signal"
      within={strings.channels}
      title={strings.title}
      about={strings.about}
      needs={loaded}
      actions={actions}
    />
  )
}
