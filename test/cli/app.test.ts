import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { WebSocket } from 'ws'
import { SOCKET_PATH, type ConsoleMessage } from '../../runtime/bench/page/wire.ts'
import { manifestFor } from '../../runtime/cli/app-new.ts'
import { parseManifest } from '../../runtime/host/packages/manifest.ts'
import { dependencyPath } from '../../runtime/host/paths.ts'
import { startYagi, yagi } from '../fixtures/cli.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const parent = scratchFolder()
const folder = join(parent, 'Café quiz')
const save = (name: string, text: string) => writeFileSync(join(folder, name), text)

t.test("any folder's name gives a valid manifest", async (t) => {
  t.equal(manifestFor(' Café  Quiz!').id, 'org.example.cafe-quiz')
  t.not(manifestFor('番組').id, manifestFor('天気').id)
  const isValid = (name: string) => void parseManifest(Buffer.from(JSON.stringify(manifestFor(name))), name)
  const examples: [string][] = [['...'], [' '], ['\n'], ['a'.repeat(255)]]
  t.doesNotThrow(() => fc.assert(fc.property(fc.string({ unit: 'binary' }), isValid), { seed: 1, examples }))
})

t.test('a folder that holds something else is refused, and left as it is', async (t) => {
  writeFileSync(join(parent, 'notes.txt'), '')
  t.match(await yagi('app', 'new', parent), { code: 1, stderr: /^yagi: .*not empty; name a new folder\n$/ })
  t.match(await yagi('app', 'dev', parent), { code: 1, stderr: /^yagi: There is no manifest.json.*yagi app new`\n$/ })
  t.same(readdirSync(parent), ['notes.txt'])
})

t.test('a new app passes tsc with nothing installed, and the types refuse what an app does not have', async (t) => {
  t.match(await yagi('app', 'new', folder), { code: 0, stdout: `yagi app dev '${folder}'` })
  const wrong = [
    "import { getMainTuner } from 'yagi:system'",
    "import { Text } from 'yagi:ui'",
    'void (<Text size="big" />)',
    'void document',
    'void navigator.tv.getNothing',
    'void (await getMainTuner()).stream?.session',
    'void ((await getMainTuner()) satisfies TVTuner)',
  ]
  save('wrong.tsx', wrong.join('\n'))
  const tsc = ['-u', 'NODE_OPTIONS', process.execPath, dependencyPath('typescript/bin/tsc'), '--skipDefaultLibCheck']
  const { stdout } = spawnSync('env', tsc, { cwd: folder, encoding: 'utf8' })
  rmSync(join(folder, 'wrong.tsx'))
  t.same(stdout.match(/^\S[^,\n]*/gm), ['wrong.tsx(3', 'wrong.tsx(4', 'wrong.tsx(5', 'wrong.tsx(6'], stdout)
})

t.test('an app in development', async (t) => {
  const { child, output, ended } = startYagi(['app', 'dev', folder, '--port', '0'])
  t.teardown(() => child.kill())
  const [origin] = await until('the page is served', () => /http:\/\/[\d.:]+/.exec(output.stdout))
  const page = new WebSocket(`${origin}${SOCKET_PATH}`, { origin })
  const lines: string[] = []
  page.on('message', (data: Buffer, isBinary) => {
    const message: Partial<ConsoleMessage> = isBinary ? {} : JSON.parse(data.toString())
    lines.push(...(message.lines ?? []).map(({ level, text }) => `${level}: ${text}`))
  })
  const shows = (pattern: RegExp) =>
    until(`the console shows ${pattern}`, () => lines.some((line) => pattern.test(line)))

  await t.test("takes the page's keys, and logs to the page and the terminal", async (t) => {
    await shows(/^notice: Starting Café quiz/)
    await until('it takes a key', () => {
      page.send(JSON.stringify({ type: 'key', key: 'ColorF0Red' }))
      return lines.includes('log: Pressed ColorF0Red')
    })
    t.ok(await until('it is printed', () => output.stdout.includes('\nPressed ColorF0Red\n')))
  })

  await t.test('outlives a missing import, and starts again when that is made', async (t) => {
    save('main.tsx', "import './parts/word.ts'")
    t.ok(await shows(/^error: .*main.tsx:1.*word.ts/))
    writeFileSync(join(parent, 'outside.ts'), "export default 'first'")
    mkdirSync(join(folder, 'parts'))
    save('parts/word.ts', "import word from '../../outside.ts'; console.log(word)")
    t.ok(await shows(/^log: first$/))
  })

  await t.test(
    'follows a file outside its folder that is saved by renaming, and cannot work the terminal',
    async (t) => {
      writeFileSync(join(parent, 'outside.tmp'), "export default '\\x1b[2Jsecond'")
      renameSync(join(parent, 'outside.tmp'), join(parent, 'outside.ts'))
      t.ok(await until('it is printed', () => output.stdout.includes('\ufffd[2Jsecond')))
    },
  )

  await t.test("has only its manifest's permissions, and the session outlives its failure", async (t) => {
    const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'))
    save('main.tsx', "import { getSound } from 'yagi:system'; console.log('volume', (await getSound()).volume)")
    t.ok(await shows(/^error: .*SecurityError/))
    save('manifest.json', JSON.stringify({ ...manifest, permissions: ['system'] }))
    t.ok(await shows(/^log: volume \d+$/))
  })

  child.kill('SIGINT')
  t.equal((await ended).code, 0)
})
