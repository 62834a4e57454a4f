// Targets with a fault each, for the harness's own test.

import { refusing, type Target } from './target.ts'

const failing = (fail: () => unknown) => async (): Promise<Target> => ({
  make: (random) => random.bytes(2),
  run: refusing((input) => input[0]! < 16 && fail()),
})

export const TARGETS = {
  named: failing(() => Promise.reject(new Error('it is not a playlist'))),
  unnamed: failing(() => Buffer.alloc(1).readUInt32BE()),
  trap: failing(() => Promise.reject(new WebAssembly.RuntimeError('unreachable'))),
  crash: failing(() => process.kill(process.pid, 'SIGKILL')),
  stall: failing(() => new Promise(() => {})),
  hang: failing(() => /(a+)+b/.test('a'.repeat(60))),
}
