// `npm run api`: writes the list anew. It takes a name out only if told to, with --allow-removals.

import { writeFileSync } from 'node:fs'
import { LIST_PATH, compare, listApi } from './list.ts'

const api = await listApi()
const { removed, added } = compare(api)
for (const line of added) console.log(`+ ${line}`)
for (const line of removed) console.log(`- ${line}`)
if (removed.length && !process.argv.includes('--allow-removals')) {
  console.error('The lines marked - would break users. Put them back, or run `npm run api -- --allow-removals`')
  process.exitCode = 1
} else writeFileSync(LIST_PATH, `${api.join('\n')}\n`)
