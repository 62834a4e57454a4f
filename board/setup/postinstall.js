// npm's `postinstall`. It never fails an install. A checkout is left to `npm run setup`.

import { finishInstall } from './installed.js'
import { IS_INSTALLED } from './shell.js'

if (IS_INSTALLED) finishInstall()
