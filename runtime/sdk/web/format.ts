// Values as `console.log` shows them.

const MAX_DEPTH = 3

function braced(items: string[]): string {
  return items.length ? `{ ${items.join(', ')} }` : '{}'
}

function show(value: unknown, depth: number): string {
  if (typeof value === 'string') return `'${value}'`
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return `[Function ${value.name}]`
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value)
  if (value instanceof Error) return `${value.name}: ${value.message}\n${value.stack ?? ''}`.trim()
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date'
  const kind = [Array, Map, Set].find((type) => value instanceof type) ?? Object
  if (depth > MAX_DEPTH) return `[${kind.name}]`
  const inner = (item: unknown): string => show(item, depth + 1)
  if (Array.isArray(value)) return value.length ? `[ ${Array.from(value, inner).join(', ')} ]` : '[]'
  if (value instanceof Set) return `Set(${value.size}) ${braced(Array.from(value, inner))}`
  if (value instanceof Map)
    return `Map(${value.size}) ${braced(Array.from(value, ([key, item]) => `${inner(key)} => ${inner(item)}`))}`
  return braced(Object.entries(value).map(([key, field]) => `${key}: ${inner(field)}`))
}

function showPlainly(value: unknown): string {
  return typeof value === 'string' ? value : show(value, 0)
}

/** An object that has a `toString` of its own making speaks for itself. */
function asText(value: unknown): string {
  const isObject = typeof value === 'object' && value !== null
  const builtIns: unknown[] = [Object, Array, Date, Error].map(({ prototype }) => prototype.toString)
  const speaks = isObject && typeof value.toString === 'function' && !builtIns.includes(value.toString)
  return speaks ? String(value) : showPlainly(value)
}

function asNumber(value: unknown, convert: (value: unknown) => number): string {
  try {
    return show(convert(value), 0)
  } catch {
    return 'NaN'
  }
}

function asJson(value: unknown): string {
  try {
    return String(JSON.stringify(value))
  } catch (error) {
    if (error instanceof TypeError && /circular/i.test(error.message)) return '[Circular]'
    throw error
  }
}

/** The Console Standard's, with Node's %j. A log has no styles, so %c only uses up its value. */
const SPECIFIERS: Record<string, (value: unknown) => string> = {
  '%s': asText,
  '%d': (value) => (typeof value === 'bigint' ? show(value, 0) : asNumber(value, Number)),
  '%i': (value) => (typeof value === 'bigint' ? show(value, 0) : asNumber(value, (item) => parseInt(String(item)))),
  '%f': (value) => asNumber(value, (item) => parseFloat(String(item))),
  '%o': (value) => show(value, 0),
  '%O': (value) => show(value, 0),
  '%j': asJson,
  '%c': () => '',
}

export function format(...values: unknown[]): string {
  const [first, ...rest] = values
  if (typeof first !== 'string' || !rest.length) return values.map(showPlainly).join(' ')
  let used = 0
  const text = first.replace(/%[a-zO%]/g, (specifier) => {
    if (specifier === '%%') return '%'
    const convert = SPECIFIERS[specifier]
    return convert && used < rest.length ? convert(rest[used++]) : specifier
  })
  return [text, ...rest.slice(used).map(showPlainly)].join(' ')
}
