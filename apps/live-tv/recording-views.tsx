// The list of recordings, and the question before one takes the tuner.

import type { TVRecording } from 'yagi:recordings'
import { Text, type Element } from 'yagi:ui'
import { firstInView, Items, Panel, Remark, Title } from './dialogues.tsx'
import { FAULTS } from './recorder.ts'
import type { QuestionState, ShelfState } from './state.ts'
import { COLORS } from './theme.tsx'
import { clockTime, dayAndTime, lengthOf } from './times.ts'

const DOT = '   ·   '

export function TunerQuestion({ request: { recording, time }, focus }: QuestionState): Element {
  const subject = [...new Set([recording.title, recording.channel.name])].join(' on ')
  return (
    <Panel hint={`OK to choose${DOT}Without an answer, it is recorded`}>
      <Title>A recording needs the tuner</Title>
      <Text size={22} lines={3} color={COLORS.muted}>
        {`${subject} will be recorded from ${clockTime(time)}. You cannot watch this channel meanwhile.`}
      </Text>
      <Items items={['Record it', 'Keep watching']} first={0} focus={focus} />
    </Panel>
  )
}

function detailsOf({ channel, state, duration, fault, isProtected, isWatched }: TVRecording): string {
  const progress = { scheduled: 'Booked', recording: 'Recording now', stopped: lengthOf(duration) }[state]
  const notes = [isWatched && 'Watched', isProtected && 'Protected', fault && `Incomplete: ${FAULTS[fault]}`]
  return [channel.name, progress, ...notes].filter(Boolean).join(DOT)
}

export function RecordingList({ recordings, focus, isDeleting }: ShelfState): Element {
  const chosen = recordings[focus]
  const keys = isDeleting
    ? ['OK to delete it for good', 'Back to keep it']
    : [...(chosen ? ['OK to play', 'Red to delete', 'Yellow to protect'] : []), 'Back to leave']
  return (
    <Panel hint={keys.join(DOT)}>
      <Title>{isDeleting ? 'Delete this recording?' : 'Recordings'}</Title>
      <Items
        items={recordings.map(({ title, startTime }) => `${dayAndTime(startTime)}${DOT}${title}`)}
        first={firstInView(focus, recordings.length)}
        focus={focus}
      />
      <Remark>{chosen ? detailsOf(chosen) : 'There are none yet. Press Record while you watch.'}</Remark>
    </Panel>
  )
}
