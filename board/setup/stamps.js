// Skips a step of set-up when its inputs are as they were when it last ran.

import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ROOT, say } from './shell.js'

/**
 * The files at or under a path of the project, without what is built there.
 * @param {string} path
 * @returns {string[]}
 */
export function filesUnder(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return [path]
  const names = readdirSync(join(ROOT, path)).filter((name) => name !== 'build')
  return names.sort().flatMap((name) => filesUnder(join(path, name)))
}

/**
 * @typedef {object} Step
 * @property {string} doing What to tell the user.
 * @property {string[]} inputs Files and folders.
 * @property {unknown} [settings] Anything else that the result depends on.
 * @property {string} output A file or folder that the step makes.
 * @property {string} stamp Where the inputs' digest is kept.
 * @property {() => unknown} run
 */

/** @param {Step} step */
export async function runIfStale({ doing, inputs, settings, output, stamp, run }) {
  const hash = createHash('sha1').update(JSON.stringify(settings ?? null))
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(join(ROOT, file)))
  const digest = hash.digest('hex')
  const stampPath = join(ROOT, stamp)
  if (existsSync(join(ROOT, output)) && existsSync(stampPath) && readFileSync(stampPath, 'utf8') === digest) return
  say(doing)
  rmSync(stampPath, { force: true })
  await run()
  mkdirSync(dirname(stampPath), { recursive: true })
  writeFileSync(stampPath, digest)
}

/**
 * For an installed package, whose sources do not change, and which lacks some of the inputs.
 * @param {Step} step
 */
export async function runIfMissing(step) {
  if ([step.output, step.stamp].every((path) => existsSync(join(ROOT, path)))) return
  await runIfStale({ ...step, inputs: step.inputs.filter((path) => existsSync(join(ROOT, path))) })
}
