import t from 'tap'
import { compare, listApi } from './api/list.ts'

const { removed, added } = compare(await listApi())

t.same(removed, [], 'nothing public has been removed or renamed')
t.same(added, [], 'all that is public is listed; `npm run api` renews the list')
