// The default media receiver, CC1AD845: it plays whatever URL a sender gives it.

import { CastReceiver } from 'yagi:cast'
import { render } from 'yagi:ui'
import { CastApp } from './app.tsx'

const receiver = new CastReceiver()

void receiver.start().then(() => render(<CastApp receiver={receiver} />))
