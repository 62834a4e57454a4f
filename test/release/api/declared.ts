// The API that is declared in types: the bench, the `yagi:` modules, an app's globals and the driver contract.

import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type * as TS from 'typescript'
import { projectPath } from '../../../runtime/host/paths.ts'

const ts: typeof TS = createRequire(import.meta.url)('typescript')
const APP_TYPES = projectPath('dist/types/app')
const CONTRACT = projectPath('runtime/protocol/drivers.ts')
const CONTRACT_PARTS = { DriverMethods: 'driver-call', DriverEvents: 'driver-event' }
const MAX_DEPTH = 6

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'))
const isOurs = (symbol?: TS.Symbol) =>
  !!symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes('/node_modules/'))

/** Each module's name, and its declarations' file. */
function findModules(): [string, string][] {
  const own = Object.entries<{ types?: string }>(readJson(projectPath('package.json')).exports)
  const sdk = Object.entries<string[]>(readJson(`${APP_TYPES}/tsconfig.json`).compilerOptions.paths)
  return [
    ...own.flatMap(([name, { types }]): [string, string][] =>
      types ? [[`yagi-tv${name.slice(1)}`, projectPath(types)]] : [],
    ),
    ...sdk.map(([name, [path]]): [string, string] => [name, `${APP_TYPES}/${path.slice(2)}`]),
  ]
}

function isPublic({ name, declarations = [] }: TS.Symbol): boolean {
  const isHidden = (node: TS.Declaration) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private
  return !/^(#|__|prototype$)/.test(name) && !declarations.some(isHidden)
}

const nameOf = (type: TS.Type): TS.Symbol | undefined => type.aliasSymbol ?? type.symbol

class Lister {
  readonly lines: string[] = []
  /** Types with a public name, whose members are listed under that name only. */
  readonly named = new Set<TS.Symbol | undefined>()

  constructor(private readonly checker: TS.TypeChecker) {}

  typesOf(exported: TS.Symbol): TS.Type[] {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(exported) : exported
    return [
      ...(symbol.flags & ts.SymbolFlags.Type ? [this.checker.getDeclaredTypeOfSymbol(symbol)] : []),
      ...(symbol.flags & ts.SymbolFlags.Value ? [this.checker.getTypeOfSymbol(symbol)] : []),
    ]
  }

  /** `within` holds the types that the path has passed through. */
  list(path: string, type: TS.Type, within: TS.Type[] = []): void {
    if (within.includes(type) || within.length > MAX_DEPTH || (within.length && this.named.has(nameOf(type)))) return
    const inner = [...within, type]
    if (type.isStringLiteral()) return void this.lines.push(`${path} = '${type.value}'`)
    if (type.isUnion()) return type.types.forEach((choice) => this.list(path, choice, within.length ? within : inner))
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return
    // An array or a promise stands for what it holds.
    if (!isOurs(type.symbol) && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference)
      return this.checker.getTypeArguments(type as TS.TypeReference).forEach((held) => this.list(path, held, inner))

    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      for (const [index, parameter] of signature.parameters.entries())
        this.list(`${path}(${index + 1})`, this.checker.getTypeOfSymbol(parameter), inner)
      this.list(`${path}()`, signature.getReturnType(), inner)
    }
    for (const member of type.getProperties().filter(isOurs).filter(isPublic)) {
      const owner = this.#ownerOf(member)
      const isBorrowed = owner !== type.symbol && this.named.has(owner)
      const isInherited = isBorrowed && !((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped)
      this.lines.push(isInherited ? `${path} extends ${owner?.name}` : `${path}.${member.name}`)
      if (!isBorrowed) this.list(`${path}.${member.name}`, this.checker.getTypeOfSymbol(member), inner)
    }
  }

  #ownerOf({ declarations }: TS.Symbol): TS.Symbol | undefined {
    const { parent } = declarations![0]
    const isNamed = ts.isClassDeclaration(parent) || ts.isInterfaceDeclaration(parent)
    return isNamed && parent.name ? this.checker.getSymbolAtLocation(parent.name) : undefined
  }
}

export function listDeclared(): string[] {
  const modules = findModules()
  const ambient = readJson(`${APP_TYPES}/tsconfig.json`).files.map((path: string) => `${APP_TYPES}/${path}`)
  const program = ts.createProgram([CONTRACT, ...ambient, ...modules.map(([, path]) => path)], {
    lib: ['lib.es2023.d.ts'],
    types: [],
    module: ts.ModuleKind.Preserve,
    allowImportingTsExtensions: true,
  })
  const checker = program.getTypeChecker()
  const exportsOf = (path: string) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path)!)
    return module ? checker.getExportsOfModule(module) : []
  }
  const globals = checker
    .getSymbolsInScope(program.getSourceFile(CONTRACT)!, ts.SymbolFlags.Value | ts.SymbolFlags.Type)
    .filter((symbol) => isOurs(symbol) && symbol.declarations?.[0].getSourceFile().fileName !== CONTRACT)
  const roots = [
    ...globals.map((symbol) => ({ path: `global ${symbol.name}`, symbol })),
    ...modules.flatMap(([name, path]) => exportsOf(path).map((symbol) => ({ path: `${name} ${symbol.name}`, symbol }))),
  ]

  const lister = new Lister(checker)
  for (const { symbol } of roots)
    for (const name of lister.typesOf(symbol).map(nameOf)) if (isOurs(name)) lister.named.add(name)
  const listed = new Set<TS.Type>()
  for (const { path, symbol } of roots) {
    lister.lines.push(path)
    for (const type of lister.typesOf(symbol)) {
      // A module may export a global's type again.
      if (!listed.has(type)) lister.list(path, type)
      if (path.startsWith('global') && type.isClassOrInterface()) listed.add(type)
    }
  }

  // On the wire a type has no name, so each message is listed whole.
  const wire = new Lister(checker)
  for (const [name, kind] of Object.entries(CONTRACT_PARTS)) {
    const [messages] = wire.typesOf(exportsOf(CONTRACT).find((symbol) => symbol.name === name)!)
    for (const message of messages.getProperties()) {
      wire.lines.push(`${kind} ${message.name}`)
      wire.list(`${kind} ${message.name}`, checker.getTypeOfSymbol(message))
    }
  }
  return [...lister.lines, ...wire.lines]
}
