import t from 'tap'
import { Logbook, type LogEntry } from '../../runtime/host/log/logbook.ts'
import { redact } from '../../runtime/host/log/redact.ts'

t.test('every entry is passed on, and only the latest are kept', async (t) => {
  const taken: LogEntry[] = []
  const logbook = new Logbook((entry) => taken.push(entry))
  for (let line = 0; line < 600; line++) logbook.of('drivers')(`line ${line}`, 'debug')
  logbook.of('apps')('x'.repeat(1e6))
  t.equal(taken.length, 601)
  t.same(logbook.recent, taken.slice(-500))
  t.match(taken[0], { level: 'debug', source: 'drivers', text: 'line 0', time: /^\d{4}-.*Z$/ })
  t.match(taken[600], { level: 'warn', text: /^x{4000}…$/ })
})

t.test('accounts in addresses, PINs, tokens and keys are hidden', async (t) => {
  for (const [line, shown] of [
    ['GET http://ann:s3@tv.example/get.php?password=s3 failed', 'GET http://tv.example/get.php?*** failed'],
    ['http://tv.example:80/live/ann/s3/7.ts', 'http://tv.example:80/***/7.ts'],
    ['{"pin":"1234","accessToken": "a b"}', '{"pin":***,"accessToken": ***}'],
    ['PIN=1234, Bearer abcdefghijklmnop', 'PIN=***, Bearer ***'],
    ['key 0123456789abcdef is wrong', 'key *** is wrong'],
  ])
    t.equal(redact(line), shown)
  const plain = 'The key ChannelUp was lost: /data/recordings/News (7).ts at 474000000 Hz'
  t.equal(redact(plain), plain)
})
