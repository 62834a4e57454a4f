// What a failure leaves behind.

import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../../host/files.ts'
import type { Control } from '../link.ts'
import { within } from './deadline.ts'

const ANSWER_MS = 5000

/** A TV that is stuck may give only some. What is missing, and why, is in missing.txt. */
export async function saveEvidence(control: Control, folder: string): Promise<void> {
  const files: Record<string, Promise<Uint8Array | string>> = {
    'screen.png': control.call('capture', {}),
    'log.txt': control.call('recentLog', {}).then((lines) => lines.map((line) => `${line}\n`).join('')),
    'core.trace': control.call('flightRecord', {}),
  }
  const missing: string[] = []
  const contents = await Promise.all(
    Object.entries(files).map(async ([name, coming]) => {
      const content = await within(ANSWER_MS, coming).catch(
        (error: unknown) => void missing.push(`${name}: ${messageOf(error)}\n`),
      )
      return { name, content }
    }),
  )
  mkdirSync(folder, { recursive: true })
  for (const { name, content } of contents) if (content !== undefined) writeFileSync(join(folder, name), content)
  if (missing.length) writeFileSync(join(folder, 'missing.txt'), missing.join(''))
}
