// Left alone, V8 grows its space for young objects to 32 MB, which holds little but garbage.

import { setFlagsFromString } from 'node:v8'

/** Stops that growth. V8 undoes this whenever a thread starts, so it is called each time one has. */
export function holdNursery(): void {
  setFlagsFromString('--semi-space-growth-factor=1')
}

export function freeNursery(): void {
  setFlagsFromString('--semi-space-growth-factor=2')
}
