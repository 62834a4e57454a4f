import type { Move } from './cursor.ts'
import type { Subject } from './details.tsx'
import type { Guide } from './guide.ts'
import type { Recorder } from './recorder.tsx'

interface Commands {
  recorder: Recorder
  show(screen: 'options' | 'search'): void
  showDetails(subject: Subject): void
}

const MOVES: Partial<Record<string, Move>> = {
  ArrowUp: { type: 'row', by: -1 },
  ArrowDown: { type: 'row', by: 1 },
  ChannelUp: { type: 'page', by: -1 },
  ChannelDown: { type: 'page', by: 1 },
  MediaRewind: { type: 'day', by: -1 },
  MediaFastForward: { type: 'day', by: 1 },
}

/** All channels, then each list of favourites, and round again. */
function showNextList(guide: Guide): void {
  const { list, lists } = guide
  if (!lists.length) return guide.showList({ name: '', entries: [] })
  guide.showList(lists[list ? lists.indexOf(list) + 1 : 0])
}

function commandOf(key: string, guide: Guide, commands: Commands): (() => unknown) | undefined {
  const { channel, cell, nowMs } = guide
  if (!channel) return
  const { program } = cell
  const isOnNow = cell.startMs <= nowMs && (program !== null || guide.cursor.startMs <= nowMs)
  const showDetails = (): void => commands.showDetails({ channel, program })
  switch (key) {
    case 'Enter':
      return isOnNow ? () => commands.recorder.attempt(guide.watch(channel)) : showDetails
    case 'Info':
      return showDetails
    case 'ArrowLeft':
    case 'ContextMenu':
      return () => commands.show('options')
    case 'MediaRecord':
    case 'ColorF0Red':
      return () => program && commands.recorder.toggle(program)
    case 'ColorF1Green':
      return () => guide.move({ type: 'time', timeMs: nowMs })
    case 'ColorF2Yellow':
      return () => showNextList(guide)
    case 'ColorF3Blue':
      return () => commands.show('search')
  }
  return /^\d$/.test(key) ? () => guide.type(key) : undefined
}

function moveOf(key: string, { cell, cursor, nowMs }: Guide): Move | undefined {
  if (key === 'ArrowRight') return { type: 'step', by: 1, from: cell }
  const isAtStart = cell.startMs <= nowMs && cursor.startMs <= nowMs
  return key === 'ArrowLeft' && !isAtStart ? { type: 'step', by: -1, from: cell } : MOVES[key]
}

/** Only moves repeat: a held Left stops at now, and a held Record books once. */
export function takeGridKey(key: string, isRepeat: boolean, guide: Guide, commands: Commands): boolean {
  const move = moveOf(key, guide)
  if (move) {
    guide.move(move)
    return true
  }
  const command = commandOf(key, guide, commands)
  if (!isRepeat) command?.()
  return command !== undefined
}
