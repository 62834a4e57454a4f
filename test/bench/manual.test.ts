// Runs each example of docs/bench.md as a user would: as a file in a project that has the package.

import { execFile } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import t from 'tap'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFolder } from '../fixtures/scratch.ts'

const project = scratchFolder()
mkdirSync(join(project, 'node_modules'))
symlinkSync(projectPath(), join(project, 'node_modules/yagi-tv'))

const examples = readFileSync(projectPath('docs/bench.md'), 'utf8')
  .split(/^#+ /m)
  .flatMap((section) =>
    [...section.matchAll(/^```js\n(.*?)^```/gms)].map(([, source = '']) => ({
      heading: section.split('\n')[0],
      source,
    })),
  )
t.ok(examples.length >= 4, 'the manual has its examples')

t.setTimeout(120_000)
t.jobs = 2
for (const [index, { heading, source }] of examples.entries())
  void t.test(`the example under "${heading}" runs`, async (t) => {
    writeFileSync(join(project, `${index}.mjs`), source)
    const env = { ...process.env, YAGI_RESULTS: projectPath('test-results') }
    // Through `env`, as tap adds its loaders to NODE_OPTIONS on every spawn.
    await t.resolves(
      promisify(execFile)('env', ['-u', 'NODE_OPTIONS', process.execPath, `${index}.mjs`], { cwd: project, env }),
    )
  })
