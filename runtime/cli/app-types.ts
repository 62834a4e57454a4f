// An app's folder has its own copy of the types, so that editors and `tsc` need nothing installed.

import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileError, messageOf } from '../host/files.ts'
import { RUN_SETUP, projectPath } from '../host/paths.ts'
import { warn } from './terminal.ts'

export const TYPES_FOLDER = '.yagi'

/** Brings the project's declarations up to date, and gives the digest of their source. */
function buildTypes(): string {
  const { status } = spawnSync(process.execPath, [projectPath('board/setup/types.js')], { stdio: 'inherit' })
  if (status !== 0) throw new Error(`The type declarations could not be written; ${RUN_SETUP}`)
  return readFileSync(projectPath('dist/stamps/types'), 'utf8')
}

/** A copy that is up to date is left alone. */
export function copyTypes(appFolder: string): void {
  const digest = buildTypes()
  const folder = join(appFolder, TYPES_FOLDER)
  const stamp = join(folder, 'stamp')
  try {
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return
    rmSync(folder, { recursive: true, force: true })
    cpSync(projectPath('dist/types/app'), folder, { recursive: true })
    writeFileSync(stamp, digest)
  } catch (error) {
    throw fileError(`write ${folder}`, error)
  }
}

/** For an app whose tsconfig.json uses the copy. It can run without one, so a failure is only a warning. */
export function refreshTypes(appFolder: string): void {
  const config = join(appFolder, 'tsconfig.json')
  try {
    if (existsSync(config) && readFileSync(config, 'utf8').includes(`${TYPES_FOLDER}/`)) copyTypes(appFolder)
  } catch (error) {
    warn(messageOf(error))
  }
}
