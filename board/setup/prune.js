// Cuts a declaration file down to what its importers use, so that one type from the host does not bring in the rest.

import ts from 'typescript'

/** Among the names that are wanted of a file, it stands for all of them. */
export const ALL = '*'

/** @type {(statement: ts.Statement) => string[]} */
function namesGiven(statement) {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.map(({ name }) => name.getText())
  if (ts.isExportDeclaration(statement))
    return statement.exportClause && ts.isNamedExports(statement.exportClause)
      ? statement.exportClause.elements.map(({ name }) => name.text)
      : [ALL]
  return [/** @type {{ name?: ts.Node }} */ (statement).name?.getText() ?? ALL]
}

/**
 * @param {string} text
 * @param {Set<string>} wanted
 * @returns {{ text: string, imports: [from: string, name: string][] }}
 */
export function prune(text, wanted) {
  const { statements } = ts.createSourceFile('file.d.ts', text, ts.ScriptTarget.Latest, true)
  const used = new Set(wanted)
  /** @type {[string, string][]} */
  const imports = []
  /** @type {(from: ts.Node, name: string) => void} */
  const noteImport = (from, name) => void imports.push([from.getText().slice(1, -1), name])
  /** @type {(node: ts.Node) => void} */
  const visit = (node) => {
    if (ts.isIdentifier(node)) used.add(node.text)
    if (ts.isImportTypeNode(node)) noteImport(node.argument, node.qualifier?.getText().split('.')[0] ?? ALL)
    if (ts.isExportDeclaration(node) && node.moduleSpecifier) {
      const { exportClause: clause, moduleSpecifier } = node
      if (!clause || !ts.isNamedExports(clause)) noteImport(moduleSpecifier, ALL)
      else
        for (const { propertyName, name } of clause.elements) noteImport(moduleSpecifier, (propertyName ?? name).text)
    }
    ts.forEachChild(node, visit)
  }

  /** @type {Set<ts.Statement>} */
  const kept = new Set()
  /** @type {(statement: ts.Statement) => boolean} */
  const isDue = (statement) =>
    !kept.has(statement) &&
    !ts.isImportDeclaration(statement) &&
    (wanted.has(ALL) || namesGiven(statement).some((name) => name === ALL || used.has(name)))
  for (let due = statements.find(isDue); due; due = statements.find(isDue)) {
    kept.add(due)
    visit(due)
  }

  /** @type {(declaration: ts.ImportDeclaration) => string} */
  function pruneImport(declaration) {
    const { importClause, moduleSpecifier: from } = declaration
    const bindings = importClause?.namedBindings
    if (!bindings || !ts.isNamedImports(bindings) || importClause.name) {
      noteImport(from, ALL)
      return declaration.getFullText()
    }
    const elements = bindings.elements.filter(({ name }) => used.has(name.text))
    for (const { propertyName, name } of elements) noteImport(from, (propertyName ?? name).text)
    const list = elements.map((element) => element.getText().replace(/^type /, '')).join(', ')
    return list && `\nimport type { ${list} } from ${from.getText()};`
  }
  const parts = statements.map((statement) =>
    ts.isImportDeclaration(statement) ? pruneImport(statement) : kept.has(statement) ? statement.getFullText() : '',
  )
  return { text: `${parts.join('').trim()}\n`, imports }
}
