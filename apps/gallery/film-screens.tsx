// The screens of a small film app: details, a player and search.

import { Image, useEffect, useMemo, useStack, useState, View, type Element } from 'yagi:ui'
import { Details, Dialog, PlaybackControls, Search, type CardItem } from 'yagi:ui/screens'
import { films, findFilms } from './films.ts'
import { useStrings } from './strings.ts'

const DURATION_MS = 52 * 60_000
const SUGGESTIONS = films(6)
const RELATED = films(20, 8)

export function useOpenFilm(): (film: CardItem) => void {
  const { push } = useStack()
  return useMemo(() => (film) => push(<FilmDetails film={film} />), [push])
}

export function RemoveDialog({ onClose }: { onClose: () => void }): Element {
  const strings = useStrings()
  const buttons = [strings.cancel, strings.remove].map((title) => ({ title, onSelect: onClose }))
  return (
    <Dialog
      icon="trash"
      title={strings.removeQuestion}
      message={strings.removeMessage}
      buttons={buttons}
      onClose={onClose}
    />
  )
}

export function FilmDetails({ film }: { film: CardItem }): Element {
  const strings = useStrings()
  const { push, replace } = useStack()
  const [isListed, setIsListed] = useState(false)
  const [isAsking, setIsAsking] = useState(false)
  return (
    <>
      <Details
        title={film.title}
        subtitle={[strings.documentary, film.subtitle].filter(Boolean).join(' · ')}
        description={strings.synopsis}
        image={film.image}
        actions={[
          { label: strings.play, icon: 'play', onSelect: () => push(<Player film={film} />) },
          {
            label: strings.watchList,
            icon: isListed ? 'check' : 'plus',
            selected: isListed,
            onSelect: () => setIsListed(!isListed),
          },
          { label: strings.remove, icon: 'trash', onSelect: () => setIsAsking(true) },
        ]}
        rows={[
          {
            id: 'related',
            title: strings.related,
            items: RELATED,
            onSelect: (other) => replace(<FilmDetails film={other} />),
          },
        ]}
      />
      {isAsking && <RemoveDialog onClose={() => setIsAsking(false)} />}
    </>
  )
}

export function Player({ film }: { film: CardItem }): Element {
  const strings = useStrings()
  const [positionMs, setPositionMs] = useState(DURATION_MS / 4)
  const [isPlaying, setIsPlaying] = useState(false)
  const [hasSubtitles, setHasSubtitles] = useState(false)
  useEffect(() => {
    if (!isPlaying) return undefined
    const timer = setInterval(() => setPositionMs((ms) => (ms + 1000) % DURATION_MS), 1000)
    return () => clearInterval(timer)
  }, [isPlaying])
  return (
    <View grow={1}>
      <Image src={film.image} grow={1} />
      <PlaybackControls
        {...{ positionMs, isPlaying }}
        title={film.title}
        subtitle={strings.documentary}
        durationMs={DURATION_MS}
        onPlayingChange={setIsPlaying}
        onSeek={setPositionMs}
        actions={[
          {
            label: strings.subtitles,
            icon: 'subtitles',
            selected: hasSubtitles,
            onSelect: () => setHasSubtitles(!hasSubtitles),
          },
        ]}
      />
    </View>
  )
}

export function FilmSearch(): Element {
  return <Search search={findFilms} suggestions={SUGGESTIONS} onSelect={useOpenFilm()} />
}
