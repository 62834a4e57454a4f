/** Sets attributes that the app can read and list, but not assign to. */
export function setAttributes<Target extends object>(target: Target, values: Partial<Target>): Target {
  for (const name in values) {
    if (target[name] !== values[name] || !Object.hasOwn(target, name))
      Object.defineProperty(target, name, {
        value: values[name],
        writable: false,
        enumerable: true,
        configurable: true,
      })
  }
  return target
}

/** The one object for a key, so that it keeps its identity. */
export function intern<Key, Value>(objects: Map<Key, Value>, key: Key, create: () => Value): Value {
  const object = objects.get(key) ?? create()
  objects.set(key, object)
  return object
}
