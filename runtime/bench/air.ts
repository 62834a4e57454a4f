// What a simulator has on its air, and where it keeps its data for that air.

import { join } from 'node:path'
import { boardBroadcast, type Broadcast } from '../host/air/broadcast.ts'
import { captureBroadcast } from '../host/air/captures.ts'
import type { Board } from '../host/board/profile.ts'

export async function chooseBroadcast(board: Board, captures: string[]): Promise<Broadcast> {
  if (captures.length) return captureBroadcast(captures, board)
  // A board with only real tuners gets no demo.
  if (board.air.length || (board.devices?.tuners && !board.tuners.length)) return boardBroadcast(board)
  return (await import('./demo/broadcast.ts')).demoBroadcast()
}

export function usualDataDir(board: Board, broadcast: Broadcast): string {
  return join(board.storage.folder, broadcast.id)
}
