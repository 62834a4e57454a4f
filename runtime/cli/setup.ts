import { spawnSync } from 'node:child_process'
import { IS_INSTALLED, projectPath } from '../host/paths.ts'

export function setUp(): void {
  const args = IS_INSTALLED ? [projectPath('board/setup/install.js'), '--again'] : [projectPath('board/setup/setup.js')]
  process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status === 0 ? 0 : 1
}
