import type { Television } from '../../host/television.ts'

export interface Page {
  port: number
  close(): Promise<void>
}

export function servePage(_tv: Television, port: number | 'usual'): Promise<Page> {
  return Promise.resolve({ port: Number(port), close: () => Promise.resolve() })
}
