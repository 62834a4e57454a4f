// Makes a board's disk image, and the update that brings a TV to the same system.

import { mkdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { runTool } from '../../../board/debian/tool.ts'
import { makeBundle, makeSlot } from '../../../board/image/update/artifacts.ts'
import { fileError } from '../files.ts'
import { projectPath } from '../paths.ts'
import { READABLE, SQUASHFS_OPTIONS } from './base.ts'
import { copyLicences, debianComponents, listComponents, npmComponent, npmComponents } from './components.ts'
import { Debs } from './debs.ts'
import { makeDisk } from './disk.ts'
import { prepareOem } from './oem.ts'
import { makeParts, type Parts } from './parts.ts'
import type { Recipe } from './recipe.ts'
import { BUNDLES, layOutRoot } from './root.ts'
import { Stages } from './stages.ts'
import { copy, namesIn, remove, write } from './tree.ts'

export interface ImageRequest {
  recipe: Recipe
  out: string
  oem?: string
  version: string
  dataMib: number
  /** Takes Debian's newest packages, and not the cached ones. */
  refresh: boolean
  say: (doing: string) => void
  warn: (text: string) => void
}

export interface ImageReport {
  /** The bytes of each part of a slot. */
  slot: Record<string, number>
  /** The names of what was written. */
  files: string[]
}

const sizeOf = (path: string): number => statSync(path).size

function addComponents(root: string, parts: Parts): string {
  const inBase = debianComponents(parts.baseDebs, join(parts.base, 'root'))
  const others = [
    ...debianComponents(parts.kernelDebs, parts.kernel),
    ...debianComponents(parts.loaderDebs, parts.loaders),
    npmComponent(parts.node),
    ...npmComponents(
      parts.npmPackages,
      BUNDLES.map((path) => projectPath(path)),
    ),
  ]
  copyLicences(others, join(root, 'opt/licences'))
  const list = listComponents([...inBase, ...others])
  write(join(root, 'opt/licences/components.txt'), list)
  return list
}

/** Only when all is made does it replace an earlier build, whose update must not outlive it. */
async function deliver(made: string, out: string): Promise<string[]> {
  const files = namesIn(made)
  for (const name of ['update.raucb', 'update.json']) remove(join(out, name))
  await runTool('mv', ['--force', `--target-directory=${out}`, ...files], { cwd: made })
  return files
}

export async function buildImage(request: ImageRequest): Promise<ImageReport> {
  const { recipe, out, version, say, warn } = request
  const stages = new Stages(say)
  return stages.inScratch(async (work) => {
    const [root, made] = [join(work, 'root'), join(work, 'made')]
    const oem = await prepareOem(recipe.name, request.oem, join(root, 'opt/oem'), warn)
    try {
      mkdirSync(out, { recursive: true })
    } catch (error) {
      throw fileError(`write to ${out}`, error)
    }
    const debs = new Debs(stages)
    if (request.refresh) debs.refresh()
    const parts = await makeParts(stages, debs, recipe)

    say('adding Yagi to the system')
    const [base, system, slot] = [
      join(parts.base, 'base.squashfs'),
      join(work, 'system.squashfs'),
      join(work, 'slot.img'),
    ]
    layOutRoot(root, { ...parts, debianEtc: join(parts.base, 'root/etc'), oem, version })
    write(join(made, 'components.txt'), addComponents(root, parts))
    await runTool('chmod', [...READABLE, root])
    copy(base, system)
    await runTool('mksquashfs', [root, system, ...SQUASHFS_OPTIONS])
    makeSlot({ kernel: parts.vmlinuz, initramfs: parts.initramfs, system }, slot)

    say('laying out the disk')
    const disk = await makeDisk(work, recipe, { ...parts, slot, dataMib: request.dataMib })
    const { key, certificate } = oem.keys
    if (key) {
      say('signing the update')
      makeBundle({ slot, compatible: oem.model, version, key, certificate }, made)
    }
    const sizes = {
      kernel: sizeOf(parts.vmlinuz),
      initramfs: sizeOf(parts.initramfs),
      'Debian, Node and npm packages': sizeOf(base),
      'Yagi, settings and OEM files': sizeOf(system) - sizeOf(base),
    }
    for (const [name, path] of Object.entries(recipe.besideFiles)) copy(join(parts.loaders, path), join(made, name))
    await runTool('mv', [disk, slot, made])
    const files = await deliver(made, out)
    stages.dropUnused()
    return { slot: sizes, files }
  })
}
