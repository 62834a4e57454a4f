// Live TV: the app that is on the screen when no other is.

import { render } from 'yagi:ui'
import { Controller } from './controller.ts'
import { LiveTv } from './live-tv.tsx'

await new Controller((state) => render(<LiveTv state={state} />)).start()
