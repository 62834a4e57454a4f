// The studio runs the quiz by stream events. The app keeps only the viewer's choice and score.

import type { TVStreamEvent } from 'yagi:broadcast'

/** Sent every second, so that a viewer can join at any time. */
const QUESTION_EVENT = 1
const ANSWER_EVENT = 2

export interface Question {
  number: number
  text: string
  options: string[]
  secondsLeft: number
  seconds: number
}

export interface Game {
  question?: Question
  choice?: number
  /** Known once the studio has told it. */
  answer?: number
  score: number
  played: number
}

export type Move = { event: TVStreamEvent } | { choice: number }

export function play(game: Game, move: Move): Game {
  const { question, choice, answer, score, played } = game
  const isOpen = question !== undefined && answer === undefined
  if ('choice' in move) return isOpen && question.options[move.choice] ? { ...game, choice: move.choice } : game
  const { eventId, text } = move.event
  if (eventId === QUESTION_EVENT) {
    const asked = JSON.parse(text) as Question
    return { question: asked, choice: isOpen && asked.number === question.number ? choice : undefined, score, played }
  }
  if (eventId !== ANSWER_EVENT || !isOpen) return game
  const told = JSON.parse(text) as { number: number; answer: number }
  if (told.number !== question.number) return game
  return {
    ...game,
    answer: told.answer,
    score: score + Number(choice === told.answer),
    played: played + Number(choice !== undefined),
  }
}
