import { execFileSync } from 'node:child_process'
import t from 'tap'
import { projectPath } from '../../runtime/host/paths.ts'

await t.test("a new process accepts the program's code, as set-up cached it", async (t) => {
  const check = `const { readFileSync } = require('node:fs')
    const script = new vm.Script(readFileSync('program.js', 'utf8'), { cachedData: readFileSync('program.code') })
    script.cachedDataRejected`
  const options = { cwd: projectPath('dist/node'), encoding: 'utf8' } as const
  t.equal(execFileSync('env', ['-u', 'NODE_OPTIONS', process.execPath, '-p', check], options).trim(), 'false')
})
