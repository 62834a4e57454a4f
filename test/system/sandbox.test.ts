import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { untilPictureMoves } from '../fixtures/screen.ts'

const tv = await startTv()
t.teardown(() => tv.stop())
await tv.scan()

const forging = (message: string) => `JSON.stringify = () => ${message}; console.log(); await new Promise(() => {})`
const showing = (count: number, element: string) =>
  `import { render, Text, View } from 'yagi:ui'; render(Array.from({ length: ${count} }, () => ${element}))`

await t.test('an app that breaks a limit ends with the cause, and the picture goes on', async (t) => {
  const failures: [string, RegExp][] = [
    ['const kept = []; for (;;) try { kept.push(new Uint8Array(1 << 20)) } catch {}', /out of memory/],
    ['for (;;) try { setTimeout(() => {}, 1e6) } catch {}', /over 10000 timers/],
    [forging("'{'"), /malformed message: not JSON/],
    [forging(`'{"type":"scene","changes":7}'`), /malformed message: changes/],
    [
      showing(40, "<View position='absolute' width='100%' height='100%' background='#ffffff80' />"),
      /covers the screen/,
    ],
  ]
  const results = await Promise.all(failures.map(([source]) => tv.exec(source)))
  failures.forEach(([source, error], index) => t.match(results[index], { exitCode: 1, error }, source))
  await t.resolves(untilPictureMoves(tv))
})

await t.test('an unhandled rejection ends the app, with a stack that points into its TypeScript', async (t) => {
  const { output, error } = await tv.exec(`import 'yagi:ui'
    interface Erased {}
    async function main(): Promise<void> {
      await null
      throw new RangeError('lost')
    }
    console.log(new Error('shown').stack)
    await (null ?? main().catch(() => console.log('caught')))
    main()`)
  t.match(output, [/script\.ts:7:/, 'caught'])
  t.match(error, /^RangeError: lost\n.*script\.ts:5:/)
})

await t.test('a busy script that is honest loses nothing', async (t) => {
  const { exitCode, output } = await tv.exec(`
    const late = Promise.reject(new Error('handled later in the turn'))
    await null
    await late.catch(() => {})
    for (let i = 0; i < 3000; i++) console.log(i)
    for (let i = 0; i < 500; i++) await navigator.tv.getSources()
    await Promise.all(Array.from({ length: 500 }, () => navigator.tv.getSources()))
    close()`)
  t.equal(exitCode, 0)
  t.same(
    output,
    Array.from({ length: 3000 }, (_, index) => String(index)),
  )
})
