// The list of what an image is made of, and under which licences.

import { existsSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { projectPath } from '../paths.ts'
import { licenceFiles, packageFolder, readManifest } from './node.ts'
import { copy, filesUnder, namesIn } from './tree.ts'

export interface Component {
  origin: string
  name: string
  version: string
  licence: string
  /** The files with its licence's text. */
  texts: string[]
}

/** The licences that a Debian copyright file names: in its fields (DEP-5), or else by the texts it refers to. */
export function licencesIn(copyright: string): string {
  const named = (pattern: RegExp): string[] => [
    ...new Set([...copyright.matchAll(pattern)].flatMap((match) => match[1] ?? [])),
  ]
  const fields = named(/^License: *(\S.*?) *$/gm)
  return (fields.length ? fields : named(/common-licenses\/([\w.-]*\w)/g)).join('; ') || 'see its text'
}

/** `root` is where their documents are unpacked. */
export function debianComponents(debs: string[], root: string): Component[] {
  return debs.map((deb) => {
    const [name = '', version = ''] = decodeURIComponent(basename(deb)).split('_')
    const copyright = join(root, 'usr/share/doc', name, 'copyright')
    if (!existsSync(copyright))
      throw new Error(`Debian's package ${name} has no copyright file, so its licence is unknown`)
    return { origin: 'Debian', name, version, licence: licencesIn(readFileSync(copyright, 'utf8')), texts: [copyright] }
  })
}

export function npmComponent(folder: string): Component {
  const { name, version, license = 'see its text' } = readManifest(folder)
  return {
    origin: 'npm',
    name,
    version,
    licence: license,
    texts: licenceFiles(folder).map((file) => join(folder, file)),
  }
}

/** The packages in a node_modules folder, and those inside the bundles, where esbuild names each source. */
export function npmComponents(modules: string, bundles: string[]): Component[] {
  const unbundled = namesIn(modules).flatMap((name) =>
    name.startsWith('@')
      ? namesIn(join(modules, name)).map((inner) => join(modules, name, inner))
      : join(modules, name),
  )
  const bundled = bundles
    .flatMap(filesUnder)
    .filter((file) => /\.c?js$/.test(file))
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/^\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)\//gm)])
    .flatMap((match) => match[1] ?? [])
  // The parser has AssemblyScript's library compiled in.
  const names = new Set([...bundled, 'assemblyscript'])
  return [projectPath(), ...unbundled, ...[...names].map((name) => packageFolder(name))].map(npmComponent)
}

export function copyLicences(components: Component[], to: string): void {
  for (const { name, texts } of components) for (const path of texts) copy(path, join(to, name, basename(path)))
}

export function listComponents(components: Component[]): string {
  const rows = components.map(({ origin, name, version, licence }) => [origin, name, version, licence].join('\t'))
  return ['origin\tname\tversion\tlicences', ...[...new Set(rows)].sort(), ''].join('\n')
}
