import type { CastReceiver, MediaInformation } from 'yagi:cast'
import { EmptyState, Label, Page, useEffect, type Element } from 'yagi:ui'
import { useDescription } from './describe.ts'
import { useStrings } from './strings.ts'

/** How long live TV is kept waiting while nothing plays: with a sender that may yet choose something, and without. */
const WAIT_MS = { attended: 300_000, deserted: 10_000 }

export function Failure({ media, cause }: { media: MediaInformation; cause: string }): Element {
  const { title } = useDescription(media)
  return <EmptyState icon="warning" tone="warning" title={useStrings().failed(title)} description={cause} />
}

/** Its child stands in place of the invitation. */
export function Idle({ receiver, children }: { receiver: CastReceiver; children: Element | null }): Element {
  const strings = useStrings()
  const waitMs = receiver.senders.length ? WAIT_MS.attended : WAIT_MS.deserted
  useEffect(() => {
    const timer = setTimeout(() => close(), waitMs)
    return () => clearTimeout(timer)
  }, [waitMs])
  return (
    <Page title={receiver.capabilities?.name ?? ''}>
      {children ?? <EmptyState icon="wifi" tone="accent" title={strings.ready} description={strings.readyHint} />}
      <Label variant="caption" tone="muted" textAlign="center">
        {strings.backHint}
      </Label>
    </Page>
  )
}
