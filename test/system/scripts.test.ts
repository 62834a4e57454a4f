import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { isBlack, pixels, untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

const tv = await startTv()
t.teardown(() => tv.stop())
const channels = await tv.scan()

await t.test('a script lists channels, tunes one and reads what is on', async (t) => {
  const result = await tv.exec(`
    const [source] = await navigator.tv.getSources()
    const channels: { name: string }[] = await source.getChannels()
    const tuner = await source.tuneToChannel(channels[1])
    const program = await tuner.currentChannel.getCurrentProgram()
    console.log(source.type, channels.length, tuner.currentChannel.name)
    console.log(tuner.currentChannel === channels[1], program.channel === channels[1], program.duration > 0)
    close()
    console.log('after the end')`)
  t.same(result, { exitCode: 0, output: [`dvb-t ${channels.length} ${channels[1].name}`, 'true true true'] })
})

await t.test('a loop can run over a list that it awaits', async (t) => {
  const result = await tv.exec(`
    async function main() {
      rows: for (const row of await [1, 2, 3])
        for (const { n } of (await Promise.all([
          { n: 1 }, { n: await 2 }])).slice()) {
          if (row === 2) continue rows
          if (row === 3) break rows
          console.log(row, n)
        }
      if (Date.now()) for await (const x of await ['last']) console.log(x); else console.log('never')
      throw new Error('the end')
    }
    main()`)
  t.match(result, { exitCode: 1, error: /the end[^]*script.ts:11/ })
  t.same(result.output, ['1 1', '1 2', 'last'])
})

await t.test('a script has nothing of the host', async (t) => {
  const { output } = await tv.exec('console.log(typeof process, typeof require, typeof yagiHost); close()')
  t.same(output, ['undefined undefined undefined'])
  t.match(await tv.exec("import 'node:fs'"), { exitCode: 1, error: /node:fs/ })
})

await t.test('a call without the permission is a SecurityError', async (t) => {
  const source = 'await navigator.tv.getSources().catch((e) => console.log(e instanceof DOMException, e.name)); close()'
  t.same((await tv.exec(source, { grant: 'none' })).output, ['true SecurityError'])
})

await t.test('a script that fails gives the cause, and live TV goes on', async (t) => {
  const failures = {
    "await null; throw new RangeError('late')": /RangeError: late/,
    "setTimeout(() => { throw new Error('in a timer') })": /in a timer/,
    'let let': /SyntaxError/,
    'const f = () => f() + 1; f()': /stack overflow/,
    'for (;;);': /did not answer/,
    "import { render, View } from 'yagi:ui'; render(<View background='red' />)": /background/,
  }
  for (const [source, error] of Object.entries(failures)) t.match(await tv.exec(source), { exitCode: 1, error }, source)
  await t.resolves(untilPictureMoves(tv))
})

await t.test('a foreground app has the screen and the keys, and can shrink the picture', async (t) => {
  const running = tv.exec(`
    import { onKey, render, Text, Video, View } from 'yagi:ui'
    const [source] = await navigator.tv.getSources()
    const [tuner] = await source.getSessions()
    onKey((key) => { console.log(key); close() })
    render(<View grow={1}><Text>{'<b>Hello</b>'}</Text><Video stream={tuner.stream} width={640} height={360} /></View>)`)
  t.same(await untilShown(tv, '<b>Hello</b>'), ['<b>Hello</b>'])
  const rightHalfIsBlack = async () => isBlack(await pixels(tv, [660, 0, 620, 720]))
  await until('the picture is small', rightHalfIsBlack)
  await tv.remote.press('ChannelUp')
  t.same((await running).output, ['ChannelUp'])
  await until('the picture is full size again', async () => !(await rightHalfIsBlack()))
})
