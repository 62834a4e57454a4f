// `yagi:ui/screens`: whole screens made of `yagi:ui`, in which every part can be replaced.

export type * from './props.ts'
export type { BrowseEntry, BrowseProps, Category, HeaderState } from './browse-props.ts'
export { Browse } from './browse.ts'
export { Details, type DetailsProps } from './details.ts'
export { PlaybackControls, type PlaybackControlsProps } from './playback-controls.ts'
export { Row } from './row.ts'
export { Rows, type RowsProps } from './rows.ts'
export { Search, type SearchProps, type SearchResults } from './search.ts'
export { VerticalGrid, type VerticalGridProps } from './vertical-grid.ts'
export * from '../steps/index.ts'
