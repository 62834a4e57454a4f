// Booking from the guide, and the dialogs for when that fails.

import type { TVProgram } from 'yagi:guide'
import { addSeries, getConflict, removeSeries, type RecordingConflict, type TVRecording } from 'yagi:recordings'
import { useFormat, useRef, useState, type Element } from 'yagi:ui'
import { Dialog } from 'yagi:ui/screens'
import { whenOf } from './describe.ts'
import type { Guide } from './guide.ts'
import { useStrings } from './strings.ts'

export interface Recorder {
  toggle(program: TVProgram): void
  toggleSeries(program: TVProgram): void
  /** Shows why the work failed, if it does. */
  attempt(work: Promise<unknown>): void
  dialog: Element | null
}

interface Notice {
  title: string
  message: string
  offers: { title: string; act: () => Promise<unknown> }[]
}

/** One that has begun is stopped, so that what it has is kept. */
const cancel = (booking: TVRecording): Promise<void> =>
  booking.state === 'recording' ? booking.stop() : navigator.tv.removeRecording(booking.id)

export function useRecorder(guide: Guide): Recorder {
  const [strings, format] = [useStrings(), useFormat()]
  const [notice, setNotice] = useState<Notice | null>(null)
  const queue = useRef<Promise<unknown>>(Promise.resolve())

  function attempt(work: Promise<unknown>): Promise<unknown> {
    return work.catch((error: Error) => setNotice({ title: strings.failed, message: error.message, offers: [] }))
  }

  /** In turn, so that a second press sees what the first has done. */
  function change(act: () => Promise<unknown>): void {
    queue.current = queue.current.then(() => attempt(act())).then(() => guide.readBookings())
  }

  function noticeOf({ recordings, otherShowing: other }: RecordingConflict, lead?: string): Notice {
    const sentences = [
      lead,
      strings.neededFor(recordings.map(({ title }) => title).join(', ')),
      other && strings.onAgain(other.channel.name, whenOf(other, format)),
    ]
    const offers = other ? [{ title: strings.recordOther, act: () => book(other) }] : []
    return { title: strings.conflict, message: sentences.filter(Boolean).join(' '), offers }
  }

  async function book(program: TVProgram): Promise<void> {
    try {
      await navigator.tv.addRecording({ program })
    } catch (error) {
      const conflict = getConflict(error)
      if (!conflict) throw error
      const refusal = noticeOf(conflict)
      // Among several, the viewer chooses which to give up, in the list of bookings.
      const [rival, ...more] = conflict.recordings
      if (rival && !more.length)
        refusal.offers.push({ title: strings.replace, act: () => cancel(rival).then(() => book(program)) })
      setNotice(refusal)
    }
  }

  async function bookSeries(program: TVProgram): Promise<void> {
    const { conflicts } = await addSeries(program)
    if (conflicts[0]) setNotice(noticeOf(conflicts[0], strings.episodesLeftOut(conflicts.length)))
  }

  const dismiss = (): void => setNotice(null)
  const buttons = notice?.offers.map(({ title, act }) => ({
    title,
    onSelect() {
      dismiss()
      change(act)
    },
  }))
  return {
    attempt: (work) => void attempt(work),
    toggle: (program) =>
      change(() => {
        const booking = guide.bookings.of(program)
        return booking ? cancel(booking) : book(program)
      }),
    toggleSeries: (program) =>
      change(() => {
        const series = guide.bookings.seriesOf(program)
        return series ? removeSeries(series) : bookSeries(program)
      }),
    dialog: notice && (
      <Dialog
        icon="warning"
        title={notice.title}
        message={notice.message}
        buttons={[...(buttons ?? []), { title: strings.close, onSelect: dismiss }]}
        onClose={dismiss}
      />
    ),
  }
}
