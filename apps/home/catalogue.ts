// What the TV has to offer, read once and kept up to date.

import { listApps, type AppView } from 'yagi:apps'
import { getChannel } from 'yagi:channels'
import { getChannelPage, getGrid } from 'yagi:guide'
import { getHome, onHomeChanged, type HomeView } from 'yagi:home'
import { listInputs, type InputView } from 'yagi:inputs'
import type { TVRecording } from 'yagi:recordings'
import { getMainTuner, type TVChannel, type TVProgram, type TVSource, type TVTuner } from 'yagi:system'
import { useEffect, useState } from 'yagi:ui'

const MINUTE_MS = 60_000
const MAX_RECORDINGS = 50
/** Programmes are read for this many channels at a time. */
const PAGE = 16
/** Inputs may supply more channels than an app can hold, so only those around the current one are read. */
const SUPPLIED_REACH = 100
const AHEAD_MS = 4 * 60 * MINUTE_MS

export interface Catalogue {
  home: HomeView
  tuner: TVTuner
  current: TVChannel | null
  inputs: { source: TVSource; channels: TVChannel[] }[]
  /** The apps that supply channels, and some of those channels. */
  supplied: { inputs: InputView[]; channels: TVChannel[] }
  /** The latest first. */
  recordings: TVRecording[]
  apps: AppView[]
}

const isListed = ({ isHidden, type }: TVChannel): boolean => !isHidden && type !== 'data'

async function readSupplied(): Promise<Catalogue['supplied']> {
  const [listed, { currentChannel }] = await Promise.all([listInputs(), getMainTuner()])
  const inputs = listed.filter(({ isSetUp, channelCount }) => channelCount || !isSetUp)
  const centreId = currentChannel?.app ? currentChannel.id : inputs.find((input) => input.firstChannel)?.firstChannel
  const centre = centreId && (await getChannel(centreId))
  const near = centre ? (await getChannelPage(-SUPPLIED_REACH, 2 * SUPPLIED_REACH, centre)).channels : []
  return { inputs, channels: near.filter((channel) => channel.app && isListed(channel)) }
}

async function readInputs(): Promise<Catalogue['inputs']> {
  const sources = (await navigator.tv.getSources()).filter(({ type }) => type !== 'input')
  return Promise.all(
    sources.map(async (source) => ({ source, channels: (await source.getChannels()).filter(isListed) })),
  )
}

async function readRecordings(): Promise<TVRecording[]> {
  return (await navigator.tv.getRecordings())
    .filter(({ state, size }) => state === 'recording' || size > 0)
    .sort((a, b) => b.startTime - a.startTime)
    .slice(0, MAX_RECORDINGS)
}

/** Undefined while it loads. It is read anew when `attempt` changes. */
export function useCatalogue(attempt: number): Catalogue | Error | undefined {
  const [catalogue, setCatalogue] = useState<Catalogue | Error | undefined>(undefined)
  useEffect(() => {
    const stops: (() => void)[] = []
    /** A burst of news, as from a scan, causes one more reading. After a failed one, the last stays up. */
    function follower<Part extends keyof Catalogue>(part: Part, read: () => Promise<Catalogue[Part]>): () => void {
      let unread = 0
      const catchUp = async (): Promise<void> => {
        const covered = unread
        const value = await read().catch(() => undefined)
        if (value !== undefined) setCatalogue((old) => (!old || old instanceof Error ? old : { ...old, [part]: value }))
        unread -= covered
        if (unread) await catchUp()
      }
      return () => void (unread++ || catchUp())
    }
    async function load(): Promise<void> {
      const { tv } = navigator
      const parts = [getHome(), getMainTuner(), readInputs(), readSupplied(), readRecordings(), listApps()] as const
      const [home, tuner, inputs, supplied, recordings, apps] = await Promise.all(parts)
      setCatalogue({ home, tuner, current: tuner.currentChannel, inputs, supplied, recordings, apps })
      stops.push(onHomeChanged(follower('home', getHome)))
      const followSupplied = follower('supplied', readSupplied)
      tv.onchannelschanged = follower('inputs', readInputs)
      tv.addEventListener('channelschanged', followSupplied)
      stops.push(() => tv.removeEventListener('channelschanged', followSupplied))
      tv.onrecordingchanged = follower('recordings', readRecordings)
      const followCurrent = follower('current', () => Promise.resolve(tuner.currentChannel))
      tuner.oncurrentchannelchanged = () => {
        followCurrent()
        if (tuner.currentChannel?.app) followSupplied()
      }
    }
    load().catch((error: unknown) => setCatalogue(error instanceof Error ? error : new Error(String(error))))
    return () => stops.forEach((stop) => stop())
  }, [attempt])
  return catalogue
}

/** The time, renewed as each minute begins. */
export function useMinute(): number {
  const [now, setNow] = useState(Date.now())
  useEffect(() => {
    const timer = setTimeout(() => setNow(Date.now()), MINUTE_MS - (now % MINUTE_MS))
    return () => clearTimeout(timer)
  }, [now])
  return now
}

export const pageOf = (index: number): number => Math.floor(index / PAGE)

/** What is on and coming, by channel id, for that page of channels and its neighbours. */
export function useProgrammes(channels: TVChannel[], page: number, now: number): Map<string, TVProgram[]> {
  const [programmes, setProgrammes] = useState(new Map<string, TVProgram[]>())
  useEffect(() => {
    const near = channels.slice(Math.max(0, page - 1) * PAGE, (page + 2) * PAGE)
    getGrid(near, { duration: AHEAD_MS }).then(
      (rows) => setProgrammes(new Map(near.map(({ id }, row) => [id, rows[row] ?? []]))),
      // A scan may have just removed one of them. The cards then show the channels alone.
      () => setProgrammes(new Map()),
    )
  }, [channels, page, now])
  return programmes
}
