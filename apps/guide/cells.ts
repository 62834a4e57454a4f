export interface Timed {
  startTime: number
  duration: number
}

/** A programme, or the gap between two. A gap at either end of what is known has no bound there. */
export interface Cell<Program> {
  startMs: number
  endMs: number
  program: Program | null
}

/** Cells that cover all time, each instant once. The programmes come earliest first. */
export function cellsOf<Program extends Timed>(programs: Program[]): Cell<Program>[] {
  const cells: Cell<Program>[] = []
  let reachedMs = -Infinity
  for (const program of programs) {
    const startMs = Math.max(program.startTime, reachedMs)
    const endMs = program.startTime + program.duration
    if (endMs <= startMs) continue
    if (startMs > reachedMs) cells.push({ startMs: reachedMs, endMs: startMs, program: null })
    cells.push({ startMs, endMs, program })
    reachedMs = endMs
  }
  return [...cells, { startMs: reachedMs, endMs: Infinity, program: null }]
}

export function cellAt<Program>(cells: Cell<Program>[], timeMs: number): Cell<Program> {
  return cells.find(({ endMs }) => endMs > timeMs) ?? { startMs: -Infinity, endMs: Infinity, program: null }
}
