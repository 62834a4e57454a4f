// A red-button app. It is no part of the firmware: the demo broadcast carries it in a carousel.

import { onLifeCycle } from 'yagi:apps'
import { onStreamEvent } from 'yagi:broadcast'
import { render, useEffect, useKey, useLayoutEffect, useReducer, useState, type Element } from 'yagi:ui'
import { Board, COLOURS, Invitation } from './board.tsx'
import { play } from './game.ts'

const INVITATION_MS = 10_000

function Quiz(): Element | null {
  const [game, move] = useReducer(play, { score: 0, played: 0 })
  const [isOpen, setOpen] = useState(false)
  const [isInviting, setInviting] = useState(true)

  useLayoutEffect(() => onStreamEvent((event) => move({ event })), [])
  useLayoutEffect(() => onLifeCycle(({ type }) => type === 'background' && setOpen(false)), [])
  useEffect(() => void setTimeout(() => setInviting(false), INVITATION_MS), [])
  useKey((key) => {
    // The red that opens the quiz is not an answer.
    if (!isOpen) return setOpen(key === COLOURS[0].key)
    const choice = COLOURS.findIndex((colour, index) => key === colour.key || key === String(index + 1))
    if (choice >= 0) move({ choice })
    return choice >= 0
  })

  if (isOpen) return <Board game={game} />
  return isInviting ? <Invitation /> : null
}

render(<Quiz />)
