// The programme guide, on the Guide key.

import { render } from 'yagi:ui'
import { GuideApp } from './app.tsx'
import { Guide } from './guide.ts'

const guide = new Guide()
render(<GuideApp guide={guide} />)
await guide.open()
