import { format as nodeFormat } from 'node:util'
import t from 'tap'
import { format } from '../../runtime/sdk/web/format.ts'

const circle: Record<string, unknown> = {}
circle.self = circle

const LIKE_NODE: unknown[][] = [
  ['%s has %d, %i and %f', 'One', '4.5', '4.9 m', '4.5 m'],
  ['%s %s %s %s %s', null, -0, 5n, Symbol('a'), { a: 'b' }],
  ['%s %s', { toString: () => 'own' }, [1, 'a']],
  ['%d %d %d %i %i %f', 'x', 5n, Symbol(), 5n, {}, Symbol()],
  ['%o %O %O', 'text', { a: [1] }, 2],
  ['%j %j %j', { a: 'b' }, undefined, circle],
  ['%cred%c plain', 'color: red', ''],
  ['100%% %x %s %s', '%s'],
  ['100%% %s'],
  ['%s', 'a', 'b', { c: 1 }],
  [1, '%s', 'a'],
  [new Map(), new Set(), new Set([1, 'a'])],
  [new Map<unknown, unknown>().set('a', 1).set({ b: 2 }, new Set([3n]))],
]

await t.test("the console's specifiers, maps and sets come out as in Node", async (t) => {
  for (const values of LIKE_NODE) t.equal(format(...values), nodeFormat(...values))
})

await t.test('a map that holds itself is cut short', async (t) => {
  const map = new Map<number, unknown>()
  t.match(format(map.set(1, map)), /=> \[Map\]( })+$/)
})
