// `yagi app broadcast`: writes a transport stream that carries an app.

import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { demoClip } from '../bench/demo/clips.ts'
import { applicationComponents, crc32, multiplex, type CarriedApp, type Component } from '../bench/generator/index.ts'
import { withComponents } from '../bench/generator/insertion.ts'
import { fileError, readStart } from '../host/files.ts'
import { buildApp } from '../host/packages/folder.ts'
import { openPackage, packApp, type Package } from '../host/packages/package.ts'
import { MAX_ARCHIVE_BYTES } from '../host/packages/zip.ts'
import { Parser } from '../host/parser/parser.ts'
import { ALLOWED } from '../protocol/apps.ts'
import { YAGI_APPLICATION_TYPE } from '../protocol/signalling.ts'
import type { Pmt } from '../protocol/tables.ts'
import { warn } from './terminal.ts'

const MAX_CAPTURE_BYTES = 512 << 20
/** Holds whole frames of the demo's clips. */
const LOOP_STEP_MS = 9600

export interface BroadcastOptions {
  out?: string
  into?: string
  service?: number
  url?: string
  control: CarriedApp['control']
  priority: number
  organisationId: number
  applicationId: number
  unbound?: boolean
  tableVersion?: number
  bitrate: number
}

async function packageOf(path: string): Promise<Package & { zip: Buffer }> {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory()
  const zip = isFolder ? await packApp(await buildApp(path)) : readStart(path, MAX_ARCHIVE_BYTES + 1)
  try {
    return { ...openPackage(zip), zip }
  } catch (error) {
    throw fileError(`broadcast ${path}`, error)
  }
}

function generated(components: Component[], serviceId = 1): Buffer {
  const roundMs = Math.max(...components.map(({ repeated }) => repeated?.periodMs ?? 0))
  const streams = [{ clip: demoClip('one.h264') }, { clip: demoClip('tune.mp2') }]
  return multiplex({
    durationMs: Math.ceil(roundMs / LOOP_STEP_MS) * LOOP_STEP_MS,
    services: [{ serviceId, number: 1, name: 'App Test', streams, components }],
  })
}

function inserted(path: string, components: Component[], serviceId?: number): Buffer {
  if (statSync(path).size > MAX_CAPTURE_BYTES) throw new Error(`it is over the limit of ${MAX_CAPTURE_BYTES >> 20} MB`)
  const stream = readFileSync(path)
  const services = new Map<number, Pmt>()
  const yagiAitPids = new Set<number>()
  const parser = new Parser((events) => {
    for (const event of events) {
      if (event.type === 'pmt') services.set(event.serviceId, event)
      if (event.type === 'ait' && event.applicationType === YAGI_APPLICATION_TYPE) yagiAitPids.add(event.pid)
    }
  })
  parser.push(stream)
  parser.end()
  parser.close()
  const all = [...services.values()].sort((a, b) => a.serviceId - b.serviceId)
  if (!all.length) throw new Error('it holds no service; name a transport stream')
  const usual = all.find(({ tracks }) => tracks.some(({ kind }) => kind === 'video')) ?? all[0]
  const pmt = serviceId === undefined ? usual : services.get(serviceId)
  if (!pmt) throw new Error(`it has no service ${serviceId}; choose from ${all.map((one) => one.serviceId).join(', ')}`)
  // Both carousels would have a package at one path.
  if (pmt.tracks.some(({ pid }) => yagiAitPids.has(pid)))
    throw new Error(`service ${pmt.serviceId} already carries a Yagi app; start from the original capture`)
  const signalledPids = all.flatMap(({ tracks }) => tracks.map(({ pid }) => pid))
  return Buffer.concat([...withComponents(stream, { ...pmt, pmtPid: pmt.pid, signalledPids }, components)])
}

/** By a rename, so that a failure leaves what was there, even if that is the capture itself. */
function save(path: string, stream: Buffer): void {
  const partial = `${path}.${process.pid}.partial`
  try {
    writeFileSync(partial, stream)
    renameSync(partial, path)
  } catch (error) {
    rmSync(partial, { force: true })
    throw fileError(`write ${path}`, error)
  }
}

export async function broadcastApp(path: string, options: BroadcastOptions): Promise<void> {
  const { into, service, url, unbound, tableVersion, bitrate } = options
  const { manifest, zip } = await packageOf(path)
  const refused = manifest.permissions.filter((permission) => !ALLOWED.broadcast.includes(permission))
  if (refused.length) warn(`A broadcast app has only the permission 'tv', so it will lack: ${refused.join(', ')}`)
  const components = applicationComponents(
    [{ ...options, name: manifest.name, from: url ?? zip, isServiceBound: !unbound }],
    { version: tableVersion ?? crc32(zip) & 0xff, bitsPerSecond: bitrate * 1000 },
  )
  let stream: Buffer
  try {
    stream = into === undefined ? generated(components, service) : inserted(into, components, service)
  } catch (error) {
    throw fileError(`put the app into ${into ?? 'a stream'}`, error)
  }
  const out = options.out ?? `${manifest.id}-${manifest.version}.ts`
  save(out, stream)
  console.log(out)
}
