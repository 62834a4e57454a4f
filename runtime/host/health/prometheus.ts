// The health figures in Prometheus's text format, version 0.0.4.

import type { HealthFigures, ProcessHealth, TunerHealth } from './figures.ts'

export const METRICS_PATH = '/metrics'
export const CONTENT_TYPE = 'text/plain; version=0.0.4; charset=utf-8'

type Labels = Record<string, string | number>
type Sample = [value: number | boolean, labels?: Labels]

function labelled(labels: Labels): string {
  const escape = (value: string): string => value.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n')
  const pairs = Object.entries(labels).map(([name, value]) => `${name}="${escape(String(value))}"`)
  return pairs.length ? `{${pairs.join()}}` : ''
}

/** Counters are those whose names end in `_total`. */
function family(name: string, help: string, samples: Sample[]): string {
  return [
    `# HELP yagi_${name} ${help}\n`,
    `# TYPE yagi_${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n`,
    ...samples.map(([value, labels = {}]) => `yagi_${name}${labelled(labels)} ${Number(value)}\n`),
  ].join('')
}

function byKey(label: string, values: Record<string, number | boolean>, others?: Labels): Sample[] {
  return Object.entries(values).map(([key, value]) => [value, { ...others, [label]: key }])
}

function tally(names: string[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [name, names.filter((other) => other === name).length]))
}

export function toPrometheus(health: HealthFigures): string {
  const { tuners, decoders } = health
  const ofTuners = (read: (tuner: TunerHealth) => Sample[0]): Sample[] =>
    tuners.map((each) => [read(each), { tuner: each.tuner }])
  const ofDecoders = (name: 'pictures' | 'latePictures'): Sample[] =>
    decoders.map((each) => [each[name], { decoder: each.decoder }])
  const ofProcesses = (name: keyof ProcessHealth): Sample[] =>
    Object.entries(health.processes).flatMap(([process, figures]): Sample[] =>
      figures ? [[figures[name], { process }]] : [],
    )
  return [
    family('uptime_seconds', 'Since the runtime started.', [[health.uptimeMs / 1000]]),
    family('up', 'Whether the part answers.', byKey('part', health.isUp)),
    family('restarts_total', 'Restarts after a fault.', byKey('part', health.restarts)),
    family('resident_memory_bytes', 'Resident memory.', ofProcesses('residentBytes')),
    family('open_fds', 'Open file descriptors.', ofProcesses('openFiles')),
    family('heap_bytes', "JavaScript heap in use on the host's main thread.", [[health.heapBytes]]),
    family(
      'tuner_locked',
      'Whether the tuner has a lock.',
      ofTuners(({ state }) => state === 'locked'),
    ),
    family(
      'tuner_frequency_hertz',
      'What it is tuned to, or 0.',
      ofTuners(({ frequencyHz }) => frequencyHz ?? 0),
    ),
    family(
      'tuner_strength_ratio',
      'Signal strength, 0 to 1.',
      ofTuners(({ strength }) => strength / 100),
    ),
    family(
      'tuner_quality_ratio',
      'Signal quality, 0 to 1.',
      ofTuners(({ quality }) => quality / 100),
    ),
    family(
      'tuner_holders',
      'Its holders, by use.',
      tuners.flatMap(({ tuner, holders }) => byKey('use', tally(holders), { tuner })),
    ),
    family(
      'tuner_packets_total',
      'Packets since the tune.',
      ofTuners(({ packets }) => packets),
    ),
    family(
      'tuner_errors_total',
      'Input passed over since the tune, by reason.',
      tuners.flatMap(({ tuner, errors }) => byKey('reason', errors, { tuner })),
    ),
    family(
      'decoder_playing',
      'Whether it plays video or sound.',
      decoders.map(({ decoder, video, audio }) => [video === 'playing' || audio === 'playing', { decoder }]),
    ),
    family('decoder_pictures_total', 'Pictures shown of this programme.', ofDecoders('pictures')),
    family('decoder_late_pictures_total', 'Pictures of this programme that came late.', ofDecoders('latePictures')),
    family('recordings_active', 'Recordings being written.', [[health.recordings]]),
    family('apps_running', 'Running instances, by app.', byKey('app', tally(health.apps))),
  ].join('')
}
