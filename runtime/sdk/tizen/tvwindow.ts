// `tizen.tvwindow`: the MAIN window is a node of the app's scene, beside any that `yagi:ui` renders.

import { ROOT_NODE, SCENE_SIZE, type NodeProps, type NodeType, type SceneChange } from '../../protocol/scene.ts'
import { send } from '../connection.ts'
import { root } from '../ui/remote-node.ts'
import { checkCallbacks, mismatch, toEnum, toWindowType, type WindowType } from './arguments.ts'
import { WebAPIException, checkPrivilege, respond, type ErrorCallback } from './errors.ts'
import { MAIN_SESSION } from './tuning.ts'

/** Tizen apps are laid out for this screen. Across, then down. */
const SCREEN_PX = [1920, 1080] as const
/** Above any id that `yagi:ui` reaches. */
const WINDOW_NODE = 2 ** 31 - 1

/** Left, top, width and height. */
type Rectangle = string[]
type RectangleCallback = (rectangle: Rectangle, type: WindowType) => unknown

/** As shares of the screen. */
let area = [0, 0, 1, 1]
let isShown = true
let hasNode = false

const sideOf = (index: number): number => SCREEN_PX[index % 2 ? 1 : 0]

function parse(rectangle: unknown): number[] {
  if (!Array.isArray(rectangle)) throw mismatch('The rectangle', 'an array')
  const shares = rectangle.map((text, index) => {
    const [, amount, unit] = /^\s*(\d+(?:\.\d+)?)\s*(px|%)?\s*$/.exec(String(text)) ?? []
    return Number(amount) / (unit === '%' ? 100 : sideOf(index))
  })
  if (shares.length === 4 && shares.every((share, index) => share <= 1 && (index < 2 || share > 0))) return shares
  throw new WebAPIException('InvalidValuesError', 'The rectangle must be four lengths in px or %, within the screen')
}

function format(unit: 'px' | '%'): Rectangle {
  return area.map((share, index) => `${isShown ? Math.round(share * (unit === '%' ? 100 : sideOf(index))) : 0}${unit}`)
}

function place(type: NodeType, props: NodeProps, isBehind: boolean): void {
  const id = WINDOW_NODE
  const changes: SceneChange[] = [
    { op: 'create', id, type },
    ...Object.entries({ position: 'absolute', ...props }).map(([name, value]): SceneChange => ({
      op: 'set',
      id,
      name,
      value,
    })),
    { op: 'insert', id, parent: ROOT_NODE, before: (isBehind && root.firstChild?.nodeId) || null },
  ]
  send({ type: 'scene', changes: hasNode ? [{ op: 'remove', id }, ...changes] : changes })
  hasNode = true
}

function begin(success: unknown, error: unknown, type?: unknown): void {
  checkCallbacks(success, error)
  toWindowType(type)
  checkPrivilege()
}

export const tvwindow = {
  getAvailableWindows(success: (types: WindowType[]) => unknown, error?: ErrorCallback): void {
    begin(success, error)
    respond((): WindowType[] => ['MAIN'], success, error)
  },

  show(
    success: RectangleCallback,
    error?: ErrorCallback,
    rectangle?: Rectangle | null,
    type?: WindowType | null,
    zPosition?: 'FRONT' | 'BEHIND' | null,
  ): void {
    const wanted = rectangle === undefined || rectangle === null ? undefined : parse(rectangle)
    const isBehind = toEnum('The position', zPosition, ['FRONT', 'BEHIND']) === 'BEHIND'
    begin(success, error, type)
    const show = (): Rectangle => {
      area = wanted ?? area
      isShown = true
      const [left, top, width, height] = area.map((share, index) => share * SCENE_SIZE[index % 2 ? 'height' : 'width'])
      place('video', { session: MAIN_SESSION, left, top, width, height }, isBehind)
      return format('px')
    }
    respond(show, (shown) => success(shown, 'MAIN'), error)
  },

  hide(success: () => unknown, error?: ErrorCallback, type?: WindowType | null): void {
    begin(success, error, type)
    const hide = (): void => {
      isShown = false
      place('view', { ...SCENE_SIZE, background: '#000000' }, true)
    }
    respond(hide, () => success(), error)
  },

  getRect(success: RectangleCallback, error?: ErrorCallback, unit?: 'px' | '%' | null, type?: WindowType | null): void {
    const chosen = toEnum('The unit', unit, ['px', '%'])
    begin(success, error, type)
    respond(
      () => format(chosen),
      (rectangle) => success(rectangle, 'MAIN'),
      error,
    )
  },
}
