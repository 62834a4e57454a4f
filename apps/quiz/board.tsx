import { BroadcastVideo } from 'yagi:broadcast'
import { Text, View, type Element } from 'yagi:ui'
import type { Game } from './game.ts'

export const COLOURS = [
  { key: 'ColorF0Red', color: '#ff5468' },
  { key: 'ColorF1Green', color: '#3ddc97' },
  { key: 'ColorF2Yellow', color: '#ffd23f' },
  { key: 'ColorF3Blue', color: '#52a8ff' },
] as const

const WHITE = '#ffffff'
const MUTED = '#c3b8f0'
const INK = '#1a1040'
const GOLD = '#ffd23f'

function verdictOf({ question, choice, answer }: Game): string {
  if (!question) return ''
  if (answer === undefined) return `${question.secondsLeft} s left`
  return choice === undefined ? 'Time is up' : choice === answer ? 'Correct!' : 'Not this time'
}

function Option({ game, index, text }: { game: Game; index: number; text: string }): Element {
  const { choice, answer } = game
  const isLit = index === (answer ?? choice)
  const note = index === answer ? 'Right answer' : index === choice ? 'Your choice' : ''
  return (
    <View
      width={566}
      height={84}
      direction="row"
      align="center"
      gap={20}
      paddingX={22}
      radius={20}
      background={isLit ? WHITE : '#ffffff1a'}
      opacity={answer === undefined || isLit ? 1 : 0.45}
      transitionMs={200}
      focused={isLit}
      label={`${text} ${note}`}
    >
      <View width={46} height={46} radius={23} align="center" justify="center" background={COLOURS[index]?.color}>
        <Text size={24} weight="bold" color={INK}>
          {index + 1}
        </Text>
      </View>
      <Text grow={1} shrink={1} size={30} weight="bold" color={isLit ? INK : WHITE}>
        {text}
      </Text>
      <Text size={20} color={isLit ? '#5b4aa8' : MUTED}>
        {note}
      </Text>
    </View>
  )
}

export function Board({ game }: { game: Game }): Element {
  const { question, answer, score, played } = game
  const share = question && answer === undefined ? question.secondsLeft / question.seconds : 0
  return (
    <View grow={1} paddingX={64} paddingY={40} gap={22} gradient={{ angle: 150, colors: ['#43208c', '#140c36'] }}>
      <View direction="row" align="center" gap={10}>
        {COLOURS.map(({ color }) => (
          <View key={color} width={16} height={16} radius={5} background={color} />
        ))}
        <Text grow={1} marginLeft={8} size={30} weight="bold" color={WHITE}>
          Hopscotch Quiz
        </Text>
        <View paddingX={22} paddingY={8} radius={24} background={GOLD}>
          <Text size={22} weight="bold" color={INK}>{`Score ${score} of ${played}`}</Text>
        </View>
      </View>
      <View direction="row" gap={48}>
        <View width={592} gap={14}>
          <Text size={22} weight="bold" color={GOLD}>
            {question ? `QUESTION ${question.number}` : 'GET READY'}
          </Text>
          <Text grow={1} size={46} lines={3} weight="bold" color={WHITE}>
            {question?.text ?? 'The next question is on its way'}
          </Text>
          <Text size={24} weight="bold" color={answer === undefined ? MUTED : GOLD}>
            {verdictOf(game)}
          </Text>
          <View height={10} radius={5} background="#ffffff26">
            <View height={10} radius={5} width={`${Math.round(share * 100)}%`} background={GOLD} />
          </View>
        </View>
        <BroadcastVideo width={512} height={288} />
      </View>
      <View grow={1} direction="row" wrap gap={20} marginTop={6}>
        {question?.options.map((text, index) => (
          <Option key={index} game={game} index={index} text={text} />
        ))}
      </View>
      <Text size={20} color={MUTED}>
        Answer with the colour keys, or 1 to 4. Back returns to the programme.
      </Text>
    </View>
  )
}

export function Invitation(): Element {
  return (
    <View
      position="absolute"
      top={40}
      right={64}
      direction="row"
      align="center"
      gap={12}
      paddingX={18}
      paddingY={10}
      radius={24}
      background="#1a1040e6"
    >
      <View width={20} height={20} radius={10} background={COLOURS[0].color} />
      <Text size={22} weight="bold" color={WHITE}>
        Press red to play
      </Text>
    </View>
  )
}
