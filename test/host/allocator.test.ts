import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import t from 'tap'
import { tuneAllocator } from '../../runtime/host/allocator.ts'
import { until } from '../fixtures/until.ts'

const BLOCK_BYTES = 100_000

t.test('memory that is freed between blocks in use goes back to the system', async (t) => {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc') as () => void
  tuneAllocator()
  let blocks = Array.from({ length: 2000 }, () => Buffer.alloc(BLOCK_BYTES, 1))
  const full = process.memoryUsage.rss()
  blocks = blocks.filter((_, index) => index % 10 === 9)
  collect()
  await until('most of it is given back', () => full - process.memoryUsage.rss() > 1500 * BLOCK_BYTES)
  t.ok(
    blocks.every((block) => block.equals(Buffer.alloc(BLOCK_BYTES, 1))),
    'the blocks in use are whole',
  )
})
