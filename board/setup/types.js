// Brings the type declarations up to date, for `yagi app new` and `yagi app dev`.

import { IS_INSTALLED, attempt } from './shell.js'
import { runIfMissing, runIfStale } from './stamps.js'
import { TYPES } from './steps.js'

await attempt(() => (IS_INSTALLED ? runIfMissing(TYPES) : runIfStale(TYPES)))
