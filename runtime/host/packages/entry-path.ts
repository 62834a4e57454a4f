/** Why a path may not name a file in a package, if it may not. */
export function pathFault(path: string): string | undefined {
  if (/^([/\\]|[a-z]:)/i.test(path)) return 'is absolute, so it leaves the package'
  if (path.split(/[/\\]/).includes('..')) return 'leaves the package'
  if (path.includes('\\')) return 'holds a backslash'
  if (/\p{Cc}/u.test(path)) return 'holds a control character'
  if (path.split('/').some((part) => part === '' || part === '.')) return 'has an empty part'
  return undefined
}
