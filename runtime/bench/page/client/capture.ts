// Takes a capture that is dropped anywhere on the page, or chosen.

import { CAPTURES_PATH, MAX_CAPTURE_BYTES, TOO_LARGE, type AiredCapture } from '../wire.ts'
import { element, makeButton } from './dom.ts'
import { post, tell } from './post.ts'

const NAMED_CHANNELS = 6

function describe({ frequencyHz, channels }: AiredCapture): string {
  const where = `is on the air at ${Number((frequencyHz / 1e6).toFixed(1))} MHz`
  if (!channels.length) return `${where}, but the scan found no channel in it.`
  const names = channels.slice(0, NAMED_CHANNELS).map(({ number, name }) => `${number} ${name}`)
  const more = channels.length - names.length
  return `${where}: ${names.join(', ')}${more ? ` and ${more} more` : ''}.`
}

async function send(file: File): Promise<void> {
  const status = element('capture-status')
  const progress = (share: number): void =>
    tell(status, share < 1 ? `Sending ${file.name}: ${Math.floor(share * 100)}%` : `Scanning ${file.name}…`)
  try {
    if (file.size > MAX_CAPTURE_BYTES) throw new Error(TOO_LARGE)
    progress(0)
    tell(status, `${file.name} ${describe(await post<AiredCapture>(CAPTURES_PATH, file, progress))}`)
  } catch (error) {
    tell(status, new Error(`${file.name}: ${(error as Error).message}`))
  }
  status.scrollIntoView({ block: 'nearest' })
}

export function takeCaptures(): void {
  const chooser = element<HTMLInputElement>('capture-file')
  let turn = Promise.resolve()
  const take = (files: FileList | null | undefined): void => {
    for (const file of files ?? []) turn = turn.then(() => send(file))
  }
  const showTarget = (isShown: boolean): boolean => document.body.classList.toggle('dragging', isShown)

  element('capture-limit').textContent = `${MAX_CAPTURE_BYTES >> 20} MB`
  element('capture-heading').append(makeButton('Choose a file', () => chooser.click()))
  chooser.addEventListener('change', () => {
    take(chooser.files)
    chooser.value = ''
  })
  addEventListener('dragover', (event) => {
    if (showTarget(event.dataTransfer?.types.includes('Files') ?? false)) event.preventDefault()
  })
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? showTarget(false))
  addEventListener('drop', (event) => {
    event.preventDefault()
    showTarget(false)
    if (event.dataTransfer?.items[0]?.webkitGetAsEntry()?.isDirectory)
      return tell(element('capture-status'), new Error('That is a folder; drop a file'))
    take(event.dataTransfer?.files)
  })
}
