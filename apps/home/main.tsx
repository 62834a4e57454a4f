// Home: what there is to watch, over live TV.

import { render } from 'yagi:ui'
import { Home } from './home.tsx'

render(<Home />)
