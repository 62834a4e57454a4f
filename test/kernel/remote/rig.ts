// A daemon in the guest with a link to it, and a remote control to plug in there.

import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { DriverLink } from '../../../runtime/host/drivers/link.ts'
import { DAEMON_PATH, projectPath } from '../../../runtime/host/paths.ts'
import { until } from '../../fixtures/until.ts'
import type { Guest } from '../guest.ts'

export const untilInGuest = (guest: Guest, what: string, command: string) =>
  until(what, async () => (await guest.run(command)).code === 0, 240_000)

export async function startGuestDaemon(guest: Guest, port: number, options: string) {
  const token = crypto.randomUUID()
  const log = `/tmp/daemon-${token}`
  const command = `YAGI_DRIVER_TOKEN=${token} ${DAEMON_PATH} --listen=tcp:10.0.2.15:${port} ${options}`
  const pid = Number(await guest.output(`${command} >${log} 2>&1 & echo $!`))
  await untilInGuest(guest, 'the daemon listens', `grep -q ^tcp: ${log}`)
  const link = new DriverLink(
    { host: '127.0.0.1', port: await guest.forward(port), token },
    { events: true, helloTimeoutMs: 60_000 },
  )
  await link.hardware
  async function stop(signal = 'TERM') {
    link.close()
    await guest.output(`kill -${signal} ${pid}`)
    await untilInGuest(guest, 'the daemon has ended', `! test -e /proc/${pid}/fd/1`)
  }
  return { pid, link, stop, log: () => guest.output(`cat ${log}`) }
}

/** Resolves once the process `listener` has opened it. */
export async function plugRemote(guest: Guest, listener: number) {
  const program = join(guest.shared, `uinput-${crypto.randomUUID()}`)
  execFileSync('cc', ['-o', program, projectPath('test/kernel/remote/uinput.c')])
  const start = `rm -f /tmp/keys; mkfifo /tmp/keys; ${program} 0<>/tmp/keys >/dev/null 2>&1 & echo $!`
  const pid = Number(await guest.output(start))
  const find = `basename $(dirname $(dirname $(grep -l 'Test remote' /sys/class/input/event*/device/name)))`
  await untilInGuest(guest, 'the remote is heard', `node=$(${find}) && ls -l /proc/${listener}/fd | grep -q "/$node$"`)
  return {
    path: `/dev/input/${(await guest.output(find)).trim()}`,
    /** Each change is a code, then 1 for down, 2 for a repeat or 0 for up. */
    send: (...changes: string[]) => guest.output(`echo ${changes.join(' ')} >/tmp/keys`),
    unplug: () => guest.output(`echo end >/tmp/keys; while test -e /proc/${pid}/fd/0; do sleep 0.1; done`),
  }
}
