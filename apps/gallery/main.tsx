// The gallery: every component of `yagi:ui` and `yagi:ui/screens`, in use.

import { render, Stack, ThemeProvider, useMemo, useState, type Element } from 'yagi:ui'
import { Browse, VerticalGrid, type BrowseEntry } from 'yagi:ui/screens'
import { filmRows } from './film-rows.tsx'
import { useOpenFilm } from './film-screens.tsx'
import { films } from './films.ts'
import { MoreScreens } from './more-screens.tsx'
import { Images, Motion } from './picture-pages.tsx'
import { useStrings } from './strings.ts'
import { RightToLeft, Scripts } from './text-pages.tsx'
import { Icons, Themes, Widgets, type Look } from './widget-pages.tsx'

const MANY_FILMS = films(10_000)
const FEW_FILMS = films(12, 3)
const LARGE_CARD = { width: 480, height: 270 }

function Contents({ look, onLook }: { look: Look; onLook: (look: Look) => void }): Element {
  const strings = useStrings()
  const onSelect = useOpenFilm()
  const [overlay, setOverlay] = useState<Element | null>(null)
  const rows = useMemo(() => filmRows(strings, onSelect), [strings, onSelect])
  const entries: BrowseEntry[] = [
    { kind: 'section', title: strings.screens },
    { id: 'rows', title: strings.rows, icon: 'guide', rows },
    { id: 'row', title: strings.row, icon: 'more', row: { items: FEW_FILMS, cardSize: LARGE_CARD, onSelect } },
    {
      id: 'grid',
      title: strings.grid,
      icon: 'apps',
      page: (size) => <VerticalGrid {...size} title={strings.grid} items={MANY_FILMS} onSelect={onSelect} />,
    },
    { id: 'more', title: strings.more, icon: 'pip', page: () => <MoreScreens onOverlay={setOverlay} /> },
    { kind: 'divider' },
    { kind: 'section', title: strings.parts },
    { id: 'widgets', title: strings.widgets, icon: 'list', page: () => <Widgets /> },
    { id: 'icons', title: strings.icons, icon: 'star', page: (size) => <Icons {...size} /> },
    { id: 'text', title: strings.text, icon: 'subtitles', page: (size) => <Scripts {...size} /> },
    { id: 'rtl', title: strings.rightToLeft, icon: 'language', page: (size) => <RightToLeft {...size} /> },
    { id: 'images', title: strings.images, icon: 'image', page: () => <Images /> },
    { id: 'motion', title: strings.motion, icon: 'tv', page: (size) => <Motion {...size} /> },
    {
      id: 'themes',
      title: strings.themes,
      icon: 'accessibility',
      page: () => <Themes look={look} onChange={onLook} />,
    },
  ]
  return (
    <>
      <Browse title={strings.gallery} entries={entries} />
      {overlay}
    </>
  )
}

function Gallery(): Element {
  const [look, setLook] = useState<Look>({})
  return (
    <ThemeProvider {...look}>
      <Stack onExit={close}>
        <Contents look={look} onLook={setLook} />
      </Stack>
    </ThemeProvider>
  )
}

render(<Gallery />)
