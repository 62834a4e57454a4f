// What a receiver does with a cable emergency alert message (SCTE 18 §7).

import type { MultipleString } from '../../protocol/atsc.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { CableAlert } from '../../protocol/data.ts'
import type { Basis } from '../basis.ts'
import { isSameLanguage } from '../viewing/languages.ts'
import type { Session } from '../viewing/session.ts'
import { PRIORITY } from './alert.ts'
import { countyCode, isInCounties } from './location.ts'
import type { Presenter } from './presenter.ts'

/** A major number from here up holds the top four bits of a one-part number (A/65 §6.3.2). */
const ONE_PART = 0x3f0

function isNumbered(channel: Channel, { major, minor }: { major: number; minor: number }): boolean {
  const [first, second = 0] = (channel.signalledNumber ?? channel.number).split('.').map(Number)
  if (channel.source !== 'atsc' || !major) return false
  return major >= ONE_PART ? first === ((major & 0xf) << 10) + minor && !second : first === major && second === minor
}

const isOnCable = ({ receptions }: Channel): boolean => receptions[0]?.deliverySystem === 'atsc-c'

export function followCableAlerts({ port, settings, channels }: Basis, session: Session, presenter: Presenter): void {
  let lastTaken = ''

  function inViewersLanguage(strings: MultipleString): string {
    const texts = strings.filter(({ text }) => text.trim())
    const wanted = (settings.get('trackPreferences')?.audioLanguages ?? []).flatMap((preferred) =>
      texts.filter(({ language = '' }) => isSameLanguage(language, preferred)),
    )
    return (wanted[0] ?? texts[0])?.text.trim() ?? ''
  }

  function concernsViewer({ priority, locations, exceptions }: CableAlert): boolean {
    const { channel } = session
    if (priority === PRIORITY.test || !isInCounties(locations, settings.get('alertLocation'))) return false
    if (!channel) return true
    if (priority <= PRIORITY.low && channel.usesCa) return false
    return !exceptions.some((exception) => 'major' in exception && isNumbered(channel, exception))
  }

  port.on('parser.alert', ({ alert }) => {
    const { originator, eventId, eventCode, priority, sequenceNumber, remainingSeconds, details } = alert
    const id = `${originator}.${eventCode}.${eventId}`
    const message = `${id}.${sequenceNumber}`
    // Every multiplex carries a copy, which must not start the time again.
    if (message === lastTaken && presenter.view?.id === id) return
    // A details channel may well be among the exceptions of the alert that has led to it.
    if (presenter.view?.id !== id && !concernsViewer(alert)) return
    const [nature, text] = [inViewersLanguage(alert.nature), inViewersLanguage(alert.text)]
    const isShown = presenter.offer({
      id,
      eventCode,
      priority,
      title: (text && nature) || 'Emergency alert',
      text: text || nature || eventCode,
      regions: alert.locations.map(countyCode),
      // The maximum priority calls for sound, which in band only the details channel has.
      retunes: priority > PRIORITY.high || !text,
      isUrgent: priority > PRIORITY.high,
      findDetails() {
        const numbered = channels.all.filter((channel) => isNumbered(channel, details))
        return numbered.find(isOnCable) ?? numbered[0]
      },
    })
    if (!isShown) return
    lastTaken = message
    presenter.endAfter(remainingSeconds ? remainingSeconds * 1000 : undefined)
  })
}
