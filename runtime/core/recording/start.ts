import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { Recording, RecordingsApi, SeriesRule } from '../../protocol/recordings.ts'
import type { Basis } from '../basis.ts'
import type { Allocation } from '../ci/allocation.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { whole } from '../clients/schemas.ts'
import type { Guide } from '../guide/guide.ts'
import type { Inputs } from '../inputs/inputs.ts'
import type { Library } from '../library/library.ts'
import type { Playback } from '../playback/playback.ts'
import type { Power } from '../power/power.ts'
import type { Screen } from '../viewing/screen.ts'
import { Bookings } from './bookings.ts'
import { BroadcastSource } from './broadcast-source.ts'
import { Conflicts } from './conflicts.ts'
import { GuideWatch } from './guide-watch.ts'
import { InputSource } from './input-source.ts'
import { Scheduler } from './scheduler.ts'
import { Series } from './series.ts'
import { joinSources } from './sources.ts'

const MAX_PADDING_MS = 3_600_000
const MAX_DESCRIPTION = 4000
const END_OF_TIME_MS = 8.64e15

const channel = v.string()
const recording = v.number()
const description = v.pipe(v.string(), v.maxLength(MAX_DESCRIPTION))
const time = v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(END_OF_TIME_MS), v.transform(Math.round)))
const margin = v.optional(whole(0, MAX_PADDING_MS))
const padding = { paddingBeforeMs: margin, paddingAfterMs: margin }

interface Subjects {
  screen: Screen
  guide: Guide
  library: Library
  playback: Playback
  power: Power
  ci: Allocation
  inputs: Inputs
}

export function startRecording(basis: Basis, { screen, guide, library, playback, power, ci, inputs }: Subjects): void {
  const { api, channels, clients, settings } = basis
  const source = joinSources(
    new BroadcastSource({ ...basis, ci }, playback),
    new InputSource({ ...basis, guide, inputs }),
  )
  const workshop = { ...basis, guide, library, source }
  const scheduler = new Scheduler(workshop, screen, power)
  const bookings = new Bookings(workshop, scheduler)
  const series = new Series(workshop, bookings)
  const conflicts = new Conflicts(workshop, bookings)
  new GuideWatch(workshop, bookings, series, scheduler, conflicts)

  const appOf = (client: number): string => clients.get(client)?.id ?? ''
  const rulesOf = (client: number): SeriesRule[] => library.series.filter((rule) => library.maySee(client, rule))
  const edit = (client: number, id: number, changes: Partial<Recording>): Recording => {
    const entry = library.findFor(client, id)
    return library.update(id, changes) ?? entry
  }
  const remove = async ({ id }: Recording): Promise<void> => {
    await scheduler.cancel(id)
    await library.remove(id)
  }

  api.serve<RecordingsApi>({
    'recordings.book': {
      permission: 'record',
      schema: v.object({
        channel,
        program: v.optional(v.number()),
        startMs: time,
        endMs: time,
        description: v.optional(description),
        ...padding,
      }),
      async run(params, client) {
        const result = await bookings.book(appOf(client), params)
        return 'conflict' in result ? { conflict: conflicts.asSeenBy(client, result.conflict) } : result
      },
    },
    'recordings.bookSeries': {
      permission: 'record',
      schema: v.object({ channel, program: v.number() }),
      async run(params, client) {
        const [owner, on] = [appOf(client), channels.get(params.channel)]
        bookings.checkChannel(on)
        const event = await bookings.findProgramme(on, params.program)
        const events = await guide.events(on, { fromMs: guide.clock.nowMs })
        const rule = series.add(owner, on, event)
        return { rule, conflicts: await conflicts.describe(client, series.bookEpisodes(rule, on, events)) }
      },
    },
    'recordings.list': { permission: 'record', schema: NO_PARAMS, run: (_, client) => library.visibleTo(client) },
    'recordings.listSeries': { permission: 'record', schema: NO_PARAMS, run: (_, client) => rulesOf(client) },
    'recordings.removeSeries': {
      permission: 'record',
      schema: v.object({ series: v.number() }),
      async run(params, client) {
        if (!rulesOf(client).some(({ id }) => id === params.series))
          throw new NamedError('NotFoundError', 'There is no such series')
        library.removeSeries(params.series)
        const unstarted = bookings.pending.filter((entry) => entry.series === params.series && entry.disk === undefined)
        await Promise.all(unstarted.map(remove))
      },
    },
    'recordings.stop': {
      permission: 'record',
      schema: v.object({ recording }),
      async run(params, client) {
        const { id } = library.findFor(client, params.recording)
        await scheduler.stop(id)
        return library.findFor(client, id)
      },
    },
    'recordings.remove': {
      permission: 'record',
      schema: v.object({ recording }),
      run(params, client) {
        const entry = library.findFor(client, params.recording)
        series.skip(entry)
        return remove(entry)
      },
    },
    'recordings.protect': {
      permission: 'record',
      schema: v.object({ recording, isProtected: v.boolean() }),
      run: ({ recording: id, ...changes }, client) => edit(client, id, changes),
    },
    'recordings.describe': {
      permission: 'record',
      schema: v.object({ recording, description }),
      run: ({ recording: id, ...changes }, client) => edit(client, id, changes),
    },
    'recordings.setPadding': {
      permission: 'system',
      schema: v.object(padding),
      run(params) {
        for (const key of ['paddingBeforeMs', 'paddingAfterMs'] as const)
          settings.set(key, params[key] ?? settings.get(key))
        return bookings.padding
      },
    },
    'recordings.answer': {
      permission: 'system',
      schema: v.object({ recording, keepWatching: v.boolean() }),
      run(params) {
        scheduler.question.answer(params.recording, params.keepWatching)
        scheduler.review()
      },
    },
  })
}
