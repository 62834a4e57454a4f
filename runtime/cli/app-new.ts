import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { fileError } from '../host/files.ts'
import { MANIFEST_FILE, type Manifest } from '../host/packages/manifest.ts'
import { projectPath } from '../host/paths.ts'
import { TYPES_FOLDER, copyTypes } from './app-types.ts'
import { printable } from './terminal.ts'

const MAX_ID_WORD_LENGTH = 64

/** Any folder's name gives a valid manifest. A name with no Latin letter or digit gives an id from its digest. */
export function manifestFor(folderName: string): Manifest {
  const words = folderName
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .toLowerCase()
    .slice(0, MAX_ID_WORD_LENGTH)
    .match(/[a-z\d]+/g) ?? ['app', createHash('sha1').update(folderName).digest('hex').slice(0, 8)]
  return {
    id: `org.example.${words.join('-')}`,
    name: folderName.replace(/[\s\p{Control}]+/gu, ' ').trim() || 'App',
    version: '0.1.0',
    main: 'main.tsx',
    permissions: ['tv'],
    hosts: [],
  }
}

const asJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`

/** As a shell would take it back, and never as an option. */
function shellWord(path: string): string {
  const word = path.replace(/^-/, './-')
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}

export function newApp(folder: string): void {
  const files = {
    [MANIFEST_FILE]: asJson(manifestFor(basename(resolve(folder)))),
    'main.tsx': readFileSync(projectPath('apps/starter/app.tsx'), 'utf8'),
    'tsconfig.json': asJson({
      extends: `./${TYPES_FOLDER}/tsconfig.json`,
      compilerOptions: { strict: true },
      include: ['.'],
    }),
    '.gitignore': `/${TYPES_FOLDER}/\n`,
  }
  try {
    mkdirSync(folder, { recursive: true })
    // A repository with nothing in it yet is as good as empty.
    if (readdirSync(folder).some((name) => name !== '.git')) throw new Error('it is not empty; name a new folder')
    copyTypes(folder)
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text, { flag: 'wx' })
  } catch (error) {
    throw fileError(`make an app in ${folder}`, error)
  }
  console.log(printable(`Made an app in ${folder}. Run it with: yagi app dev ${shellWord(folder)}`))
}
