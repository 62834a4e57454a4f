import { parse } from 'acorn'
import { ancestor } from 'acorn-walk'

/**
 * Moves each `await` out of the head of its for-of loop, keeping the lines in place. Lowering makes it a `yield`,
 * and QuickJS cannot compile one there. A loop that runs once holds the list, so the statement stays one statement.
 */
export function hoistAwaitedLists(source: string): string {
  const edits: { start: number; end: number; text: string }[] = []
  ancestor(parse(source, { ecmaVersion: 'latest', sourceType: 'module', preserveParens: true }), {
    ForOfStatement(loop, _, ancestors) {
      const { right } = loop
      if (!/\bawait\b/.test(source.slice(right.start, right.end))) return
      const outside = ancestors.findLastIndex((node) => node !== loop && node.type !== 'LabeledStatement')
      const { start } = ancestors[outside + 1] ?? loop
      const head = source.slice(start, right.start)
      edits.push({ start, end: right.start, text: 'for (let yagiList = ' })
      edits.push({ start: right.end, end: right.end, text: `, yagiOnce = 1; yagiOnce--; ) ${head}yagiList` })
    },
  })
  edits.sort((a, b) => a.start - b.start)
  const pieces = edits.map(({ start, text }, index) => source.slice(edits[index - 1]?.end ?? 0, start) + text)
  return pieces.join('') + source.slice(edits.at(-1)?.end ?? 0)
}
