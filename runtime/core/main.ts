// Where the core starts in QuickJS.

import type { ToCore } from '../protocol/core.ts'
import type { Delivery, RealmHost } from '../protocol/realm.ts'
import { Port } from './port.ts'
import { startCore } from './start.ts'

declare const yagiHost: RealmHost

const port = new Port((message) => yagiHost.send(JSON.stringify(message)))
yagiHost.listen((json) => port.deliver(JSON.parse(json) as Delivery<ToCore>))
port.detach(startCore(port))
