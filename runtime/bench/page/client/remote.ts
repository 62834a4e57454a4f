import { REMOTE, REMOTE_KEYS, type RemoteKey } from '../keys.ts'
import type { KeyAction } from '../wire.ts'

const SVG = 'http://www.w3.org/2000/svg'
const KEYCAPS: Record<string, string> = { Escape: 'Esc', PageUp: 'PgUp', PageDown: 'PgDn', '-': '−' }

type Press = (action: KeyAction, key: string) => void

function drawFace(face: RemoteKey['face']): Node | string {
  if (typeof face === 'string') return face
  const icon = document.createElementNS(SVG, 'svg')
  icon.setAttribute('viewBox', '0 0 24 24')
  icon.ariaHidden = 'true'
  icon.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', face.path)
  return icon
}

function drawButton({ key, label, face }: RemoteKey, press: Press): HTMLButtonElement {
  const button = Object.assign(document.createElement('button'), { type: 'button', title: label, ariaLabel: label })
  button.dataset.key = key
  button.classList.toggle('word', typeof face === 'string' && face.length > 1)
  button.append(drawFace(face))
  button.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return
    button.setPointerCapture(event.pointerId)
    press('down', key)
  })
  button.addEventListener('lostpointercapture', () => press('up', key))
  // The keyboard and screen readers click without a pointer.
  button.addEventListener('click', (event) => event.detail === 0 && press('key', key))
  // A click leaves the focus alone, so that Enter goes on meaning OK.
  button.addEventListener('mousedown', (event) => event.preventDefault())
  return button
}

export function drawRemote(remote: HTMLElement, press: Press): void {
  for (const { label, layout, keys } of REMOTE) {
    const group = Object.assign(document.createElement('div'), { role: 'group', ariaLabel: label, className: layout })
    remote.appendChild(group).append(...keys.map((key) => drawButton(key, press)))
  }
}

export function drawLegend(legend: HTMLElement): void {
  // The colours share an entry, which the page has already.
  const keys = REMOTE.flatMap(({ layout, keys }) => (layout === 'colours' ? [] : keys))
  for (const { label, shortcuts: [shortcut] = [] } of keys) {
    if (!shortcut) continue
    const keycap = document.createElement('kbd')
    keycap.textContent = KEYCAPS[shortcut] ?? shortcut.replace(/^./, (first) => first.toUpperCase())
    legend.appendChild(document.createElement('li')).append(keycap, ` ${label}`)
  }
}

function remoteKeyFor(event: KeyboardEvent): string | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined
  // Someone who has tabbed to a button means that button.
  if (event.key === 'Enter' && event.target instanceof HTMLButtonElement) return undefined
  const typed = event.key.length === 1 ? event.key.toLowerCase() : event.key
  return REMOTE_KEYS.find(({ key, shortcuts }) => key === typed || shortcuts?.includes(typed))?.key
}

/** Makes the keyboard work the remote, and lights the button that it presses. */
export function followKeyboard(remote: HTMLElement, press: Press): void {
  /** By its place on the keyboard, as Shift may change a key's name before it is let go. */
  let held: { code: string; key: string } | undefined
  const hold = (next?: typeof held): void => {
    if (held) press('up', held.key)
    if (next) press('down', next.key)
    held = next
    for (const button of remote.querySelectorAll('button'))
      button.classList.toggle('held', button.dataset.key === next?.key)
  }
  addEventListener('keydown', (event) => {
    const key = remoteKeyFor(event)
    if (!key) return
    event.preventDefault()
    if (!event.repeat) hold({ code: event.code, key })
  })
  addEventListener('keyup', ({ code }) => code === held?.code && hold())
  addEventListener('blur', () => hold())
}
