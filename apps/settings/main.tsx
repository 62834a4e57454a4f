import { getLaunchLink } from 'yagi:apps'
import { render } from 'yagi:ui'
import { Settings } from './settings.tsx'

render(<Settings link={await getLaunchLink()} />)
