/** In place of `URL.canParse`, which in Node 20 misreads Latin-1 characters once it has been optimised. */
export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base)
  } catch {
    return undefined
  }
}
