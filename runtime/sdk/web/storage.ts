import { askHost } from './host.ts'

export class Storage {
  [key: string]: unknown

  get length(): number {
    return askHost('storage.length', {})
  }

  key(index: number): string | null {
    return askHost('storage.key', { index: index >>> 0 })
  }

  getItem(key: string): string | null {
    return askHost('storage.get', { key: String(key) })
  }

  /** Throws a QuotaExceededError, and changes nothing, if the item does not fit. */
  setItem(key: string, value: string): void {
    askHost('storage.set', { key: String(key), value: String(value) })
  }

  removeItem(key: string): void {
    askHost('storage.remove', { key: String(key) })
  }

  clear(): void {
    askHost('storage.clear', {})
  }
}

const storage = new Storage()

/** An item is also a property, unless it has the name of a member. */
function itemAt(key: string | symbol): string | undefined {
  return typeof key === 'string' && !(key in storage) ? (storage.getItem(key) ?? undefined) : undefined
}

export const localStorage = new Proxy(storage, {
  get: (_, key) => itemAt(key) ?? (Reflect.get(storage, key) as unknown),
  has: (_, key) => key in storage || itemAt(key) !== undefined,
  ownKeys: () => askHost('storage.keys', {}),
  getOwnPropertyDescriptor(_, key) {
    const value = itemAt(key)
    return value === undefined ? value : { value, writable: true, enumerable: true, configurable: true }
  },
  set(_, key, value: string) {
    if (typeof key === 'string') storage.setItem(key, value)
    return typeof key === 'string'
  },
  deleteProperty(_, key) {
    if (typeof key === 'string') storage.removeItem(key)
    return true
  },
})
