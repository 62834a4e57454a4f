import { runCallback, timers } from '../connection.ts'

const cancellers = new Map<number, () => void>()
let lastId = 0

function schedule(id: number, delayMs: number, fire: () => void): number {
  cancellers.set(id, timers.after(Number(delayMs), fire))
  return id
}

export function setTimeout<Args extends unknown[]>(
  callback: (...args: Args) => unknown,
  delayMs = 0,
  ...args: Args
): number {
  const id = ++lastId
  return schedule(id, delayMs, () => {
    cancellers.delete(id)
    runCallback(() => callback(...args))
  })
}

export function setInterval<Args extends unknown[]>(
  callback: (...args: Args) => unknown,
  delayMs = 0,
  ...args: Args
): number {
  const id = ++lastId
  const fire = (): void => {
    schedule(id, delayMs, fire)
    runCallback(() => callback(...args))
  }
  return schedule(id, delayMs, fire)
}

export function clearTimeout(id = 0): void {
  cancellers.get(id)?.()
  cancellers.delete(id)
}
