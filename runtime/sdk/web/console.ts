import type { LogLevel } from '../../protocol/app.ts'
import { send } from '../connection.ts'
import { format } from './format.ts'

function writer(level: LogLevel): (...values: unknown[]) => void {
  return (...values) => send({ type: 'log', level, text: format(...values) })
}

export const console = {
  log: writer('log'),
  info: writer('log'),
  debug: writer('log'),
  warn: writer('warn'),
  error: writer('error'),
}
