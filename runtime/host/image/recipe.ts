// What an image needs to know of a board, beyond its profile. docs/image.md describes it.

import { basename } from 'node:path'
import * as v from 'valibot'
import { record, text } from '../board/fields.ts'
import { parseJson, readTextFile } from '../files.ts'
import { projectPath } from '../paths.ts'
import { namesIn } from './tree.ts'

const RECIPES = projectPath('board/image/recipes')
const MAX_SETTINGS_BYTES = 64 * 1024

const texts = v.array(text, 'must be a list')
const schema = record({
  warning: v.optional(text),
  console: text,
  disk: text,
  packages: texts,
  bootPackages: texts,
  bootFiles: v.record(text, text),
  besideFiles: v.record(text, text),
  deviceTree: v.optional(text),
  firmwareSettings: v.optional(texts),
  earlyModules: texts,
  modules: texts,
})

export type Recipe = v.InferOutput<typeof schema> & { name: string }

export const recipeNames = (): string[] => namesIn(RECIPES).map((file) => basename(file, '.json'))

/** Reads a JSON file, and names the first setting that is wrong. */
export function readSettings<Schema extends v.GenericSchema>(path: string, shape: Schema): v.InferOutput<Schema> {
  const result = v.safeParse(shape, parseJson(readTextFile(path, MAX_SETTINGS_BYTES), path), { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  throw new Error(`In ${path}, ${v.getDotPath(issue) ?? 'the whole'} ${issue.message}`)
}

export function loadRecipe(name: string): Recipe {
  return { ...readSettings(`${RECIPES}/${name}.json`, schema), name }
}
