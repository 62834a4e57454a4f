import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { AppConsole } from '../bench/page/console.ts'
import { servePage } from '../bench/page/server.ts'
import type { ConsoleLine } from '../bench/page/wire.ts'
import { startSimulator } from '../bench/simulator.ts'
import { messageOf, readStart } from '../host/files.ts'
import { buildApp, type BuiltApp } from '../host/packages/folder.ts'
import { MANIFEST_FILE, MAX_MANIFEST_BYTES, identityOf, parseManifest } from '../host/packages/manifest.ts'
import type { Television } from '../host/television.ts'
import { AppSources } from './app-sources.ts'
import { refreshTypes } from './app-types.ts'
import { interrupted, printable, warn } from './terminal.ts'

export interface DevOptions {
  board: string
  data?: string
  port?: number
}

type Show = (line: ConsoleLine) => void

function print({ level, text }: ConsoleLine): void {
  if (level === 'notice') return warn(text)
  const lines = text.split(/\r?\n/).map((line) => printable(line.replaceAll('\t', '  ')))
  ;(level === 'log' ? process.stdout : process.stderr).write(`${lines.join('\n')}\n`)
}

/** Gives the function that stops the app. */
function launch(tv: Television, { manifest, source }: BuiltApp, show: Show): () => Promise<void> {
  const stopping = new AbortController()
  const { signal } = stopping
  const { name } = manifest
  show({ level: 'notice', text: `Starting ${name}` })
  const ended = tv
    .run({ ...identityOf(manifest), name, source, signal, log: (level, text) => show({ level, text }) })
    .catch(messageOf)
    .then((cause) => {
      if (signal.aborted) return
      if (cause !== undefined) show({ level: 'error', text: cause })
      show({ level: 'notice', text: `${name} has ended; save a file to start it again` })
    })
  return () => {
    stopping.abort()
    return ended
  }
}

/** Runs the app, and again at each save. While its source has a fault, the last good build goes on running. */
async function runAtEachSave(tv: Television, folder: string, show: Show, signal: AbortSignal): Promise<void> {
  const sources = new AppSources(folder)
  const manifestPath = join(folder, MANIFEST_FILE)
  let stop: (() => Promise<void>) | undefined
  for (; !signal.aborted; await sources.saved(signal)) {
    try {
      await sources.followImports(parseManifest(readStart(manifestPath, MAX_MANIFEST_BYTES + 1), manifestPath).main)
      const app = await buildApp(folder)
      await stop?.()
      stop = launch(tv, app, show)
    } catch (error) {
      show({ level: 'error', text: messageOf(error) })
    }
  }
  await stop?.()
}

export async function developApp(folder: string, captures: string[], { board, data, port }: DevOptions): Promise<void> {
  if (!existsSync(join(folder, MANIFEST_FILE)))
    throw new Error(
      `There is no ${MANIFEST_FILE} in ${folder}; name an app's folder, or make one with \`yagi app new\``,
    )
  refreshTypes(folder)
  const ending = new AbortController()
  const interruption = interrupted().then(() => ending.abort())
  const appConsole = new AppConsole()
  const show: Show = (line) => {
    print(line)
    appConsole.write(line)
  }

  const simulator = await startSimulator({ board, captures, dataDir: data, isThrowAway: true, log: warn })
  try {
    const { tv } = simulator
    const page = await servePage(tv, port ?? 'usual', appConsole)
    console.log(`Yagi is on at http://127.0.0.1:${page.port}/\nSave a file to reload the app. Press Ctrl-C to stop.`)
    await Promise.race([tv.api.call('setup.await', {}), interruption])
      .then(() => runAtEachSave(tv, folder, show, ending.signal))
      .finally(() => page.close())
  } finally {
    await simulator.stop()
  }
}
