// The part of Preact that the sdk uses. Preact's own declarations bring in the DOM, which apps do not have.

export interface VNode {
  type: unknown
  props: object
  key: unknown
}

export type ComponentChildren = VNode | string | number | boolean | null | undefined | ComponentChildren[]
export type Component<Props> = (props: Props) => ComponentChildren

export const options: { debounceRendering?(work: () => void): void; requestAnimationFrame?(work: () => void): void }
export const Fragment: Component<{ children?: ComponentChildren }>
export function h<Props extends object>(
  type: string | Component<Props>,
  props: Props | null,
  ...children: ComponentChildren[]
): VNode
export function render(element: ComponentChildren, parent: object): void

export interface Context<Value> {
  Provider: Component<{ value: Value; children?: ComponentChildren }>
}
export function createContext<Value>(initial: Value): Context<Value>
export function toChildArray(children: ComponentChildren): (VNode | string | number)[]
export function cloneElement(element: VNode, props?: object): VNode

export function useContext<Value>(context: Context<Value>): Value
export function useCallback<Callback extends (...args: never[]) => unknown>(
  callback: Callback,
  inputs: readonly unknown[],
): Callback
type Effect = () => void | (() => void)
export function useEffect(effect: Effect, inputs?: readonly unknown[]): void
export function useLayoutEffect(effect: Effect, inputs?: readonly unknown[]): void
export function useMemo<Value>(compute: () => Value, inputs: readonly unknown[]): Value
export function useReducer<State, Action>(
  reduce: (state: State, action: Action) => State,
  initial: State,
): [State, (action: Action) => void]
export function useRef<Value>(initial: Value): { current: Value }
export function useState<State>(
  initial: State | (() => State),
): [State, (next: State | ((previous: State) => State)) => void]

export function jsx<Props>(type: Component<Props>, props: Props, key?: unknown): VNode
export { jsx as jsxs }
export namespace JSX {
  type Element = VNode
  type ElementType = Component<never>
  interface IntrinsicAttributes {
    key?: unknown
  }
  interface ElementChildrenAttribute {
    children: unknown
  }
}
