// All the cached parts of a board's image, made side by side.

import { basename } from 'node:path'
import { BASE_PACKAGES, INSTALLERS, buildBase } from './base.ts'
import { SYSROOT_PACKAGES, buildDaemon, buildSplash } from './daemon.ts'
import { unpack, type Debs } from './debs.ts'
import { buildInitramfs } from './initramfs.ts'
import { compressKernel, unpackKernel } from './kernel.ts'
import { fetchNode, gatherPackages } from './node.ts'
import type { Recipe } from './recipe.ts'
import type { Stages } from './stages.ts'

export type Parts = Record<
  'base' | 'daemon' | 'initramfs' | 'kernel' | 'loaders' | 'node' | 'npmPackages' | 'splash' | 'vmlinuz',
  string
> &
  Record<'baseDebs' | 'kernelDebs' | 'loaderDebs', string[]>

/** As `Promise.all`, but a failure leaves no work running. */
async function all<const Work extends unknown[]>(
  work: Work,
): Promise<{ -readonly [Key in keyof Work]: Awaited<Work[Key]> }> {
  await Promise.allSettled(work)
  return Promise.all(work)
}

export async function makeParts(stages: Stages, debs: Debs, recipe: Recipe): Promise<Parts> {
  const [node, dependencies, kernelDebs, headerDebs, bootDebs, busybox] = await all([
    fetchNode(stages),
    debs.withDependencies("Debian's packages", [...BASE_PACKAGES, ...recipe.packages]),
    debs.kernel(),
    debs.alone('headers', SYSROOT_PACKAGES),
    debs.alone('the boot loader', recipe.bootPackages),
    debs.alone('BusyBox', ['busybox-static']),
  ])
  const baseDebs = dependencies.filter((deb) => !INSTALLERS.test(deb))
  const loaderDebs = [...bootDebs, ...busybox]
  const [npmPackages, kernel, daemon, splash, loaders] = await all([
    gatherPackages(stages, node),
    unpackKernel(stages, kernelDebs),
    buildDaemon(stages, headerDebs, node),
    buildSplash(stages),
    stages.get({
      name: 'loaders',
      doing: 'unpacking the boot loader',
      inputs: loaderDebs.map((deb) => basename(deb)),
      make: (folder) => unpack(loaderDebs, folder),
    }),
  ])
  const [base, vmlinuz, initramfs] = await all([
    buildBase(stages, recipe, { debs: baseDebs, kernel, node, npmPackages }),
    compressKernel(stages, kernel),
    buildInitramfs(stages, recipe, kernel, busybox),
  ])
  return {
    base,
    daemon,
    initramfs,
    kernel,
    loaders,
    node,
    npmPackages,
    splash,
    vmlinuz,
    baseDebs,
    kernelDebs,
    loaderDebs,
  }
}
