import t from 'tap'
import { bootGuest, VIDTV } from './guest.ts'

const TIMEOUT_MS = 600_000

t.setTimeout(TIMEOUT_MS)

await t.test('the Linux back ends keep the driver contract', { timeout: TIMEOUT_MS }, async (t) => {
  const guest = await bootGuest({ modules: [...VIDTV, 'vkms enable_overlay=1', 'snd_aloop', 'evdev'] })
  t.teardown(() => guest.stop())

  const conform = `${process.execPath} bin/yagi.js conform --board linux --frequency 474000000 --patience 30`
  const { code, stdout, stderr } = await guest.run(conform, { timeoutMs: TIMEOUT_MS })
  const verdicts = [...stdout.matchAll(/^(ok|not ok) \d+ - (.+?)(?: # SKIP (.+))?$(?:\n {2}---\n {2}message: (.+))?/gm)]
  for (const [, outcome, rule, skip, reason] of verdicts) t.equal(outcome, 'ok', rule, { skip, reason })

  t.match(stdout, new RegExp(`^1\\.\\.${verdicts.length}$`, 'm'), 'every rule has a verdict')
  t.notMatch(stdout, /SKIP (the board has no tuner|no tuner has a multiplex)/, "the tuner's rules were tried")
  t.equal(code, 0, 'the command succeeds', { stderr })
})
