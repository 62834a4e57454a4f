// What the host may set.

export { setCharacterTables } from './networks'
