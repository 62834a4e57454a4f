import type { Television } from '../../../runtime/host/television.ts'

/** Presses the key, and gives the milliseconds until the drivers say that another channel's picture is on the plane. */
export async function keyToPicture(tv: Television, key: string): Promise<number> {
  const { tag } = await tv.drivers.call('decoder.status', { decoder: 0 })
  const picture = new Promise<number>((resolve) => {
    const stopListening = tv.drivers.on('decoder.changed', (status) => {
      if (status.tag === tag || status.video !== 'playing') return
      stopListening()
      resolve(performance.now())
    })
  })
  const pressedMs = performance.now()
  await tv.press(key)
  return (await picture) - pressedMs
}
