// What is shown in the middle of the screen when there is no picture.

import { Label, ProgressBar, type Children, type Element } from 'yagi:ui'
import type { State } from './state.ts'
import { strings } from './strings.ts'
import { Centred, Surface } from './surfaces.tsx'

type Wording = [title: string, advice: string]

function scramblingWording(scrambling: State['scrambling']): Wording {
  const { needsModule, waitsForModule, noEntitlement, moduleBusy } = strings()
  return {
    clear: needsModule,
    'no-module': needsModule,
    pending: waitsForModule,
    descrambled: waitsForModule,
    'no-entitlement': noEntitlement,
    'no-resource': moduleBusy,
  }[scrambling ?? 'no-module']
}

function blockWording(block: State['block']): Wording {
  const { lockedChannel, blockedProgramme, unrated, rated, pressForPin } = strings()
  if (block?.reason === 'channel') return [lockedChannel, pressForPin]
  if (block?.reason === 'unrated') return [blockedProgramme, `${unrated} ${pressForPin}`]
  return [blockedProgramme, block?.rating ? `${rated(block.rating)} ${pressForPin}` : pressForPin]
}

/** Why there is no picture, unless there is one or it is on its way. */
export function wordingOf({
  unavailable,
  scrambling,
  block,
}: Pick<State, 'unavailable' | 'scrambling' | 'block'>): Wording | null {
  if (!unavailable || unavailable === 'tuning') return null
  if (unavailable === 'scrambled') return scramblingWording(scrambling)
  return unavailable === 'blocked' ? blockWording(block) : strings().notices[unavailable]
}

function Card({ wording: [title, advice], children }: { wording: Wording; children?: Children }): Element {
  return (
    <Centred bottom={160}>
      <Surface minWidth={480} maxWidth={880} paddingX={48} paddingY={32} gap={14} align="center">
        <Label variant="title">{title}</Label>
        {children}
        <Label tone="muted" lines={2} textAlign="center">
          {advice}
        </Label>
      </Surface>
    </Centred>
  )
}

export function Notice({ state }: { state: State }): Element | null {
  const { scan, hasChannels, isPlayingRecording } = state
  const { scanning, found, noChannels } = strings()
  if (scan)
    return (
      <Card wording={[scanning, found(scan.channelsFound)]}>
        <ProgressBar width={440} value={scan.progress} />
      </Card>
    )
  const wording = hasChannels || isPlayingRecording ? wordingOf(state) : noChannels
  return wording && <Card wording={wording} />
}
