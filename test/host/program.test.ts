import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFolder } from '../fixtures/scratch.ts'

await t.test("a new process accepts the program's code, as set-up cached it", async (t) => {
  const check = `const { readFileSync } = require('node:fs')
    const script = new vm.Script(readFileSync('program.js', 'utf8'), { cachedData: readFileSync('program.code') })
    script.cachedDataRejected`
  const options = { cwd: projectPath('dist/node'), encoding: 'utf8' } as const
  t.equal(execFileSync('env', ['-u', 'NODE_OPTIONS', process.execPath, '-p', check], options).trim(), 'false')
})

await t.test("code that another processor's Node cached is passed over", async (t) => {
  const cwd = scratchFolder()
  for (const name of readdirSync(projectPath('dist/node')).filter((name) => /^(cli|warm-up|chunk-.*)\.js$/.test(name)))
    cpSync(projectPath('dist/node', name), join(cwd, name))
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }')
  const write = (word: string) => writeFileSync(join(cwd, 'program.js'), `(async () => console.log('${word}'))`)
  const run = (name: string) => execFileSync(process.execPath, [name], { cwd, env: {}, encoding: 'utf8' }).trim()
  write('cached')
  run('warm-up.js')
  // V8 knows a source by its length alone.
  write('source')
  t.equal(run('cli.js'), 'cached')
  const code = join(cwd, 'program.code')
  writeFileSync(code, readFileSync(code, 'latin1').replace(`\n${process.arch} v`, '\nriscv64 v'), 'latin1')
  t.equal(run('cli.js'), 'source')
})
