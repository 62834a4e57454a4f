import { projectPath } from '../../host/paths.ts'
import { readClip, type Clip } from '../generator/clips.ts'

export function clipPath(name: string): string {
  return projectPath('board/demo/clips', name)
}

/** One of the demo's own clips, such as 'one.h264' or 'tune.mp2'. */
export function demoClip(name: string): Clip {
  return readClip(clipPath(name))
}
