import type { Storage } from 'yagi:recordings'
import {
  Button,
  EmptyState,
  FocusGroup,
  Icon,
  Label,
  Page,
  ProgressBar,
  Spinner,
  useBack,
  useFormat,
  useRef,
  useState,
  useTheme,
  View,
  type Element,
} from 'yagi:ui'
import { Dialog } from 'yagi:ui/screens'
import { TABS, type Action, type Tab } from './entries.ts'
import { useLibrary } from './library.ts'
import { Shelf } from './shelf.tsx'
import { useStrings } from './strings.ts'

/** Beyond this share of the disk, the bar warns. */
const NEARLY_FULL = 0.95

function FreeSpace({ storage: { totalBytes, availableBytes } }: { storage: Storage }): Element {
  const [strings, format, { spacing }] = [useStrings(), useFormat(), useTheme()]
  const used = totalBytes ? 1 - availableBytes / totalBytes : 1
  const text = totalBytes ? strings.free(format.bytes(availableBytes), format.bytes(totalBytes)) : strings.noDisk
  return (
    <View direction="row" align="center" gap={spacing.md}>
      <Icon name="disk" tone="muted" />
      <View width={300} gap={spacing.sm}>
        <Label variant="caption" tone="muted">
          {text}
        </Label>
        <ProgressBar value={used} tone={used > NEARLY_FULL ? 'warning' : 'accent'} />
      </View>
    </View>
  )
}

export function RecordingsApp(): Element {
  const [strings, { spacing }] = [useStrings(), useTheme()]
  const [library, reload] = useLibrary()
  const [tab, setTab] = useState<Tab | undefined>(undefined)
  const [asked, ask] = useState<Action | undefined>(undefined)
  const [failure, setFailure] = useState<Error | undefined>(undefined)
  const running = useRef<Promise<null> | null>(null)
  useBack(() => close())

  function run(action: Action): void {
    ask(undefined)
    // A second press would act on what is no longer there.
    running.current ??= action
      .run()
      .then(reload, setFailure)
      .then(() => (running.current = null))
  }

  function content(): Element {
    if (!library)
      return (
        <View grow={1} align="center" justify="center">
          <Spinner />
        </View>
      )
    if (library instanceof Error)
      return (
        <EmptyState icon="warning" tone="warning" title={strings.unreadable} description={library.message}>
          <Button label={strings.retry} autoFocus onSelect={reload} />
        </EmptyState>
      )
    const shown = tab ?? 'recordings'
    return (
      <>
        <FocusGroup direction="row" gap={spacing.md}>
          {TABS.map((name) => (
            <Button
              label={library[name].length ? `${strings[name]}  ${library[name].length}` : strings[name]}
              selected={name === shown}
              onFocus={() => setTab(name)}
            />
          ))}
        </FocusGroup>
        <Shelf
          key={shown}
          library={library}
          tab={shown}
          autoFocus={tab === undefined}
          onAction={(action) => (action.question ? ask(action) : run(action))}
        />
      </>
    )
  }

  const dismiss = (): void => {
    ask(undefined)
    setFailure(undefined)
  }
  const storage = library instanceof Error ? undefined : library?.storage
  return (
    <>
      <Page title={strings.recordings} aside={storage && <FreeSpace storage={storage} />} gap={spacing.lg}>
        {content()}
      </Page>
      {asked?.question && (
        <Dialog
          {...asked.question}
          icon={asked.icon}
          onClose={dismiss}
          buttons={[
            { title: strings.keep, onSelect: dismiss, autoFocus: true },
            { title: asked.title, onSelect: () => run(asked) },
          ]}
        />
      )}
      {failure && (
        <Dialog
          icon="warning"
          title={strings.failed}
          message={failure.message}
          onClose={dismiss}
          buttons={[{ title: strings.back, onSelect: dismiss }]}
        />
      )}
    </>
  )
}
