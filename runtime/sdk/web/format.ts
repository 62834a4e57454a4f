// Values as `console.log` shows them.

const MAX_DEPTH = 3

function show(value: unknown, depth: number): string {
  if (typeof value === 'string') return depth ? `'${value}'` : value
  if (typeof value === 'function') return `[Function ${value.name}]`
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof Error) return `${value.name}: ${value.message}\n${value.stack ?? ''}`.trim()
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date'
  if (depth > MAX_DEPTH) return Array.isArray(value) ? '[Array]' : '[Object]'
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    const items = [...(value as Iterable<unknown>)].map((item) => show(item, depth + 1))
    return items.length ? `[ ${items.join(', ')} ]` : '[]'
  }
  const fields = Object.entries(value).map(([key, field]) => `${key}: ${show(field, depth + 1)}`)
  return fields.length ? `{ ${fields.join(', ')} }` : '{}'
}

export function format(...values: unknown[]): string {
  return values.map((value) => show(value, 0)).join(' ')
}
