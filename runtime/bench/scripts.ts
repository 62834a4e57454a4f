// Running a script on a TV, for `yagi exec` and the bench's `exec` alike.

import { basename } from 'node:path'
import { PERMISSIONS, type Permission } from '../protocol/api.ts'
import { compileScript } from '../host/apps/compile.ts'
import { parseHostPattern } from '../host/network/hosts.ts'
import type { Script } from '../host/television.ts'

const IDLE_NOTICE = 'The script has run to its end and now only waits for events; to exit, it must call close()'

function isPermission(name: string): name is Permission {
  return (PERMISSIONS as readonly string[]).includes(name)
}

/** Takes a list, or names with commas between them, or `none`. Without any, every permission is granted. */
export function parseGrant(grant: string | string[] | undefined): Permission[] {
  if (grant === undefined) return [...PERMISSIONS]
  const names = [grant].flat().flatMap((item) => item.toLowerCase().split(/[\s,]+/))
  const unknown = names.find((name) => name && name !== 'none' && !isPermission(name))
  if (unknown) throw new RangeError(`There is no permission ${unknown}; choose from ${PERMISSIONS.join(', ')}, or none`)
  return names.filter(isPermission)
}

export async function prepareScript(
  text: string,
  path: string | undefined,
  rest: Pick<Script, 'permissions' | 'hosts' | 'log'>,
): Promise<Script> {
  for (const host of rest.hosts ?? []) parseHostPattern(host)
  const onIdle = (): unknown => rest.log('warn', IDLE_NOTICE)
  return { name: basename(path ?? 'script'), source: await compileScript(text, path), onIdle, ...rest }
}
