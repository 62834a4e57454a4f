/** An element with these properties and children. Strings become text. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

export function makeShape(tag: string, attributes: Record<string, string | number>): SVGElement {
  const shape = document.createElementNS('http://www.w3.org/2000/svg', tag)
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value))
  return shape
}

/** A click leaves the focus alone, so that Enter goes on meaning OK. */
export function makeButton(text: string, click: () => void): HTMLButtonElement {
  return make('button', { type: 'button', onclick: click, onmousedown: (event) => event.preventDefault() }, text)
}

export function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind
}
