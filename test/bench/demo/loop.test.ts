import t from 'tap'
import { demoBroadcast } from '../../../runtime/bench/demo/broadcast.ts'
import { LOOP_MS } from '../../../runtime/bench/demo/line-up.ts'
import { putOnAir } from '../../../runtime/host/air/broadcast.ts'
import { loadBoard } from '../../../runtime/host/board/profile.ts'
import { startDaemon } from '../../../runtime/host/drivers/daemon.ts'
import { DriverLink } from '../../../runtime/host/drivers/link.ts'

t.test('the drivers loop each multiplex at exactly the length of its clips', async (t) => {
  const daemon = await startDaemon(loadBoard('desktop'))
  t.teardown(() => daemon.stop())
  const known = await putOnAir(new DriverLink(daemon.address), demoBroadcast(), 0)
  t.same(
    known.map(({ loopMs }) => loopMs),
    [LOOP_MS, LOOP_MS, LOOP_MS],
  )
})
