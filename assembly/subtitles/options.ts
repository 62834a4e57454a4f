// What the host may set.

export { readAllTextSubtitles, readSubtitles } from './streams'
