// Writes dist/types: the declarations of `yagi-tv/bench`, and in app/ those of all that an app sees.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import ts from 'typescript'
import { ALL, prune } from './prune.js'
import { SDK_MODULES } from './sdk-modules.js'
import { IS_INSTALLED, ROOT } from './shell.js'
import { filesUnder } from './stamps.js'

const PREACT = 'runtime/sdk/ui/preact.d.ts'
/** No declaration need import these, so they are named outright. */
const GLOBALS = filesUnder('runtime/sdk').filter((file) =>
  /^declare (global|module '\*)/m.test(readFileSync(join(ROOT, file), 'utf8')),
)

/** @type {(source: string) => string} */
const declarationPath = (source) => source.replace(/(\.d)?\.ts$/, '.d.ts')

/** @type {(path: string, text: string) => void} */
function write(path, text) {
  mkdirSync(dirname(join(ROOT, path)), { recursive: true })
  writeFileSync(join(ROOT, path), text)
}

/** @type {(program: ts.Program, source: string) => string} */
function declarationOf(program, source) {
  if (source.endsWith('.d.ts')) return readFileSync(join(ROOT, source), 'utf8')
  const file = program.getSourceFile(join(ROOT, source))
  let text = ''
  const [fault] = file ? program.emit(file, (_, emitted) => (text = emitted)).diagnostics : []
  if (text) return text
  throw new Error(`${source} cannot be declared: ${ts.flattenDiagnosticMessageText(fault?.messageText, ' ')}`)
}

/** @type {(project: string, entryPoints: string[]) => ts.Program} */
function programOf(project, entryPoints) {
  const { config } = ts.readConfigFile(join(ROOT, project, 'tsconfig.json'), ts.sys.readFile)
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, join(ROOT, project))
  const protocol = filesUnder('runtime/protocol').map((source) => join(ROOT, source))
  return ts.createProgram(
    // Under node_modules, TypeScript declares only the files that it was given by name.
    [...entryPoints.map((source) => join(ROOT, source)), ...(IS_INSTALLED ? [...fileNames, ...protocol] : [])],
    { ...options, noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true },
  )
}

/**
 * Declares the entry point, and only those types that its declarations lead to.
 * @type {(entryPoint: string, outdir: string) => void}
 */
function declareBench(entryPoint, outdir) {
  const program = programOf('.', [entryPoint])
  /** @type {Map<string, { whole: string, wanted: Set<string> }>} */
  const files = new Map()
  /** @type {(source: string, name: string) => void} */
  function want(source, name) {
    const file = files.get(source) ?? { whole: declarationOf(program, source), wanted: new Set() }
    if (file.wanted.has(name)) return
    files.set(source, file)
    file.wanted.add(name)
    for (const [from, imported] of prune(file.whole, file.wanted).imports)
      if (from.startsWith('.')) want(join(dirname(source), from), imported)
  }
  want(entryPoint, ALL)
  for (const [source, { whole, wanted }] of files)
    write(join(outdir, declarationPath(source)), prune(whole, wanted).text)
}

/**
 * Declares the entry points, and only those files that their declarations lead to.
 * @type {(entryPoints: string[], outdir: string) => void}
 */
function declareSdk(entryPoints, outdir) {
  const program = programOf('runtime/sdk', entryPoints)
  const sources = new Set(entryPoints)
  for (const source of sources) {
    // The sdk's own account of Preact stands in for the package, which an app's folder does not have.
    const text = declarationOf(program, source).replace(
      /(?<=from |import\()(['"])preact(\/[\w-]+)?\1/g,
      `'./${relative(dirname(source), PREACT).replace('.d.ts', '.ts')}'`,
    )
    write(join(outdir, declarationPath(source)), text)
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      const imported = join(dirname(source), fileName)
      if (fileName.startsWith('.')) sources.add(declarationPath(imported) === PREACT ? PREACT : imported)
    }
  }
}

/** What an app's own tsconfig.json extends. */
function appConfig() {
  const declared = Object.entries(SDK_MODULES).map(([name, source]) => [
    `yagi:${name}`,
    [`./${declarationPath(source)}`],
  ])
  return {
    compilerOptions: {
      target: 'es2023',
      lib: ['es2023'],
      types: [],
      module: 'preserve',
      moduleResolution: 'bundler',
      moduleDetection: 'force',
      allowImportingTsExtensions: true,
      isolatedModules: true,
      noEmit: true,
      jsx: 'react-jsx',
      jsxImportSource: 'yagi:ui',
      paths: Object.fromEntries(declared),
    },
    files: GLOBALS.map((source) => `./${declarationPath(source)}`),
  }
}

export function writeDeclarations() {
  rmSync(join(ROOT, 'dist/types'), { recursive: true, force: true })
  declareBench('runtime/bench/index.ts', 'dist/types')
  declareSdk([...Object.values(SDK_MODULES), ...GLOBALS], 'dist/types/app')
  write('dist/types/app/tsconfig.json', `${JSON.stringify(appConfig(), null, 2)}\n`)
}
