import { callNow, coreEvents } from '../connection.ts'
import { Mirror } from './mirror.ts'

export const storage = new Mirror(() => callNow('storage.get', {}))

coreEvents.on('storage', (view) => storage.take(view))
