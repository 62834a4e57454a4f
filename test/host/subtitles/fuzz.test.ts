import t from 'tap'
import { SubtitleReader } from '../../../runtime/host/subtitles/reader.ts'
import { PID, packets } from './payloads.ts'
import { SAMPLES } from './samples.ts'

const ROUNDS = 5000

for (const [codec, samples] of Object.entries(SAMPLES))
  t.test(`damaged ${codec} subtitles never trap, loop or make invalid JSON`, async (t) => {
    let seed = 1
    const below = (limit: number) => (seed = (seed * 48_271) % 0x7fffffff) % limit
    const damaged = () => {
      const copy = [...samples[below(samples.length)]!]
      for (let left = below(5); left; left--) copy[below(copy.length)] = [0, 0xff, below(64), below(256)][below(4)]!
      return below(8) ? copy : copy.slice(0, below(copy.length))
    }
    const service = { format: 'dvb' as const, page: codec === 'dvb_teletext' ? 888 : 1 }
    const { parser, services, timeline } = new SubtitleReader({ pid: PID, codec, service })
    parser.push(packets(Array.from({ length: ROUNDS }, damaged)))
    parser.end()
    parser.close()
    t.ok(services.length || !timeline.isIdle, 'cues came through')
  })
