import { DRIVER_ERRORS } from '../../../protocol/drivers.ts'
import { same, type Rules } from '../rule.ts'
import { freshNumber } from '../trial.ts'
import { Wire, codesOf, pack, request, type Frame } from '../wire.ts'

const status = (id: number): Buffer => request(id, 'power.status')
const idsOf = (frames: Frame[]): number[] => frames.map(([, id]) => id)

export const FRAMING: Rules = {
  async 'pipelined calls are answered in order, each with its id'(trial) {
    const wire = new Wire(trial)
    const ids = [...Array.from({ length: 100 }, (_, index) => 1000 - index), 0xffff_ffff]
    const replies = await wire.exchange(1 + ids.length, wire.hello(), ...ids.map(status))
    same('the ids', idsOf(replies), [0, ...ids])
    same('the kind and error of the last reply', [replies.at(-1)?.[0], replies.at(-1)?.[2]], [1, null])
  },

  async 'a frame may come a byte at a time'(trial) {
    const wire = new Wire(trial)
    await wire.exchange(1, wire.hello())
    for (const byte of status(1)) {
      wire.socket.write(Buffer.of(byte))
      await trial.call('power.status', {}) // A round trip, so that the daemon has read the byte.
    }
    same('the error codes', codesOf(await wire.exchange(2)), [0, 0])
  },

  async 'a notification is carried out, and not answered'(trial) {
    const wire = new Wire(trial)
    const player = freshNumber()
    trial.callAtEnd('player.unload', { player })
    const loading = pack([2, 'player.load', [{ player, path: '/dev/null' }]])
    const replies = await wire.exchange(2, wire.hello(), loading, request(1, 'player.status', { player }))
    same('the ids and error codes', [...idsOf(replies), ...codesOf(replies)], [0, 1, 0, 0])
  },

  async 'unknown keys are ignored however deep, and nil counts as absent'(trial) {
    const wire = new Wire(trial)
    const head = request(1, 'audio.set', { volume: null, unknown: null }).subarray(0, -1)
    const replies = await wire.exchange(2, wire.hello(), head, Buffer.alloc(1_000_000, 0x91), pack(null))
    same('the error codes', codesOf(replies), [0, 0])
  },

  async 'a call of the wrong shape is malformed, and the connection goes on'(trial) {
    const wire = new Wire(trial)
    const wrong = [pack([0, 1, 7, []]), pack([0, 2, 'power.status', 7]), pack([0, 3, 'power.status', [7]])]
    const replies = await wire.exchange(5, wire.hello(), ...wrong, status(4))
    same('the error codes', codesOf(replies), [0, ...wrong.map(() => DRIVER_ERRORS.malformed), 0])
  },

  async 'a frame that is no call, or is over the limit, closes its connection alone'(trial) {
    const frames = {
      'the unused byte': Buffer.of(0xc1),
      'a bare number': pack(5),
      'a response': pack([1, 1, null, null]),
      'a negative id': pack([0, -1, 'power.status', []]),
      'a string of 4 GB': Buffer.from('dbffffffff', 'hex'),
      'a map of four billion pairs': Buffer.from('dfffffffff', 'hex'),
      'a frame just over the limit': request(1, 'power.status', { pad: Buffer.alloc(trial.hardware.maxFrameBytes) }),
      'endless nesting': Buffer.alloc(2 * trial.hardware.maxFrameBytes, 0x91),
    }
    for (const [name, frame] of Object.entries(frames)) {
      const wire = new Wire(trial)
      await wire.exchange(1, wire.hello())
      wire.socket.write(Buffer.concat([frame, status(2)]))
      await wire.closed(name)
      same(`the replies after ${name}`, wire.frames.slice(1), [])
    }
    await trial.call('power.status', {})
  },

  async 'a client that closes its sending side still gets its replies'(trial) {
    const wire = new Wire(trial)
    wire.socket.end(Buffer.concat([wire.hello(), status(1), status(2)]))
    await wire.closed('the last reply')
    same('the ids', idsOf(wire.frames), [0, 1, 2])
  },
}
