import type { PassthroughStatus } from '../../protocol/drivers.ts'
import { core } from '../connection.ts'

/** The ports that a box can be plugged into, such as HDMI inputs. Needs the `inputs` permission. */
export function listPassthroughs(): Promise<PassthroughStatus[]> {
  return core.call('inputs.listPassthroughs', {})
}
