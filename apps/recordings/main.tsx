// Recordings, bookings and series.

import { render } from 'yagi:ui'
import { RecordingsApp } from './app.tsx'

render(<RecordingsApp />)
