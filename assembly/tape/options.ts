export { scanTape } from './scan'
export { startTape, tapeStateAddress, tapeStateBytes } from './state'
export { tapeUnitCount, tapeUnitsAddress } from './units'
