import { getFavourites, onFavouritesChanged, removeFavourites, saveFavourites } from 'yagi:channels'
import type { FavouriteList } from 'yagi:channels'
import type { TVChannel } from 'yagi:system'
import { defineStrings, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { inTurn } from '../in-turn.ts'
import { useLoaded } from '../loaded.ts'
import { Panel } from '../panel.tsx'
import { ChannelList } from './channel-list.tsx'
import { useChannelStrings } from './strings.ts'

const useStrings = defineStrings({
  en: {
    title: 'Favourites',
    about: 'Keep a list for each person or each mood.',
    count: (count: number) => (count === 1 ? '1 channel' : `${count} channels`),
    start: 'Choose favourites',
    add: 'New list',
    taken: 'There is a list of that name',
    choose: 'Choose channels',
    chooseAbout: 'OK adds a channel to the end of the list, or takes it off.',
    prune: 'Drop the channels that have gone',
    remove: 'Delete the list',
    removeQuestion: (name: string) => `Delete ${name}?`,
    removeWarning: 'The channels themselves are kept.',
  },
  de: {
    title: 'Favoriten',
    about: 'Eine Liste für jede Person oder jede Stimmung.',
    count: (count: number) => `${count} Sender`,
    start: 'Favoriten wählen',
    add: 'Neue Liste',
    taken: 'Eine Liste mit diesem Namen gibt es schon',
    choose: 'Sender wählen',
    chooseAbout: 'OK hängt einen Sender an die Liste an oder nimmt ihn heraus.',
    prune: 'Verschwundene Sender entfernen',
    remove: 'Liste löschen',
    removeQuestion: (name: string) => `${name} löschen?`,
    removeWarning: 'Die Sender selbst bleiben erhalten.',
  },
})

async function entriesOf(name: string): Promise<FavouriteList['entries']> {
  return (await getFavourites()).find((list) => list.name === name)?.entries ?? []
}

function toggle(name: string, channel: TVChannel): Promise<void> {
  return inTurn(async () => {
    const entries = await entriesOf(name)
    const others = entries.filter(({ id }) => id !== channel.id)
    await saveFavourites(name, others.length < entries.length ? others : [...entries, channel])
  })
}

function Members({ name }: { name: string }): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  const ids = useLoaded(async () => new Set((await entriesOf(name)).map(({ id }) => id))).value
  return (
    <ChannelList
      icon="star"
      within={strings.title}
      title={name}
      about={strings.chooseAbout}
      isChecked={({ id }) => ids?.has(id) ?? false}
      onSelect={(channel) => attempt(toggle(name, channel))}
    />
  )
}

function ListDetails({ name }: { name: string }): Element {
  const strings = useStrings()
  const { attempt, back, confirm, link } = useFlow()
  const loaded = useLoaded(() => entriesOf(name))
  const entries = loaded.value ?? []
  const present = entries.filter(({ channel }) => channel)
  const question = { title: strings.removeQuestion(name), warning: strings.removeWarning, verb: strings.remove }
  const actions: Action[] = [
    link(strings.choose, <Members name={name} />),
    { title: strings.remove, onSelect: () => confirm(question, () => attempt(removeFavourites(name), back)) },
  ]
  if (present.length < entries.length)
    actions.push({ title: strings.prune, onSelect: () => attempt(saveFavourites(name, present)) })
  return (
    <Panel
      icon="star"
      within={strings.title}
      title={name}
      about={strings.count(entries.length)}
      needs={loaded}
      actions={actions}
    />
  )
}

export function Favourites(): Element {
  const strings = { ...useChannelStrings(), ...useStrings() }
  const { attempt, open, link } = useFlow()
  const loaded = useLoaded(getFavourites, { follow: onFavouritesChanged })
  const lists = loaded.value ?? []
  const rows = lists.map(({ name, entries }) => ({
    ...link(name, <ListDetails name={name} />),
    id: `list ${name}`,
    description: strings.count(entries.length),
  }))
  const actions: Action[] = [
    ...(rows.length ? rows : [link(strings.start, <Members name={strings.title} />)]),
    {
      kind: 'editable',
      title: strings.add,
      value: '',
      maxLength: 60,
      validate: (typed) => (lists.some(({ name }) => name === typed.trim()) ? strings.taken : undefined),
      onChange: (typed) =>
        typed.trim() && attempt(saveFavourites(typed.trim(), []), () => open(<Members name={typed.trim()} />)),
    },
  ]
  return (
    <Panel
      icon="star"
      within={strings.channels}
      title={strings.title}
      about={strings.about}
      needs={loaded}
      actions={actions}
    />
  )
}
