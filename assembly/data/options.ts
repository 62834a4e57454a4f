// What the host may set.

export { readCarousels } from './tables'
