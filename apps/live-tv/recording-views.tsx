// The list of recordings, and the question before one takes the tuner.

import type { TVRecording } from 'yagi:recordings'
import { Label, type Element } from 'yagi:ui'
import { firstInView, Items, Panel, Remark } from './dialogues.tsx'
import type { QuestionState, ShelfState } from './state.ts'
import { dotted, strings } from './strings.ts'
import { clockTime, dayAndTime, lengthOf } from './times.ts'

export function TunerQuestion({ request: { recording, time }, focus }: QuestionState): Element {
  const text = strings()
  return (
    <Panel hint={dotted(text.okToChoose, text.withoutAnswer)}>
      <Label variant="title">{text.needsTuner}</Label>
      <Label lines={3} tone="muted">
        {text.willBeRecorded([...new Set([recording.title, recording.channel.name])], clockTime(time))}
      </Label>
      <Items items={[text.recordIt, text.keepWatching]} first={0} focus={focus} />
    </Panel>
  )
}

function detailsOf({ channel, state, duration, fault, isProtected, isWatched }: TVRecording): string {
  const text = strings()
  const progress = { scheduled: text.booked, recording: text.recordingNow, stopped: lengthOf(duration) }[state]
  const flaw = fault && `${text.incomplete}: ${text.faults[fault]}`
  return dotted(channel.name, progress, isWatched && text.watched, isProtected && text.protected, flaw)
}

export function RecordingList({ recordings, focus, isDeleting }: ShelfState): Element {
  const text = strings()
  const chosen = recordings[focus]
  const keys = isDeleting ? text.deleteHints : [...(chosen ? text.shelfHints : []), text.backToLeave]
  return (
    <Panel hint={dotted(...keys)} label={chosen ? undefined : text.noRecordings}>
      <Label variant="title">{isDeleting ? text.askDelete : text.recordings}</Label>
      <Items
        items={recordings.map(({ title, startTime }) => dotted(dayAndTime(startTime), title))}
        first={firstInView(focus, recordings.length)}
        focus={focus}
      />
      <Remark>{chosen ? detailsOf(chosen) : text.noRecordings}</Remark>
    </Panel>
  )
}
