import type { TVSource } from 'yagi:system'

/** One after another, keeping the channels that they have. */
export async function scanEverySource(sources: TVSource[]): Promise<void> {
  for (const source of sources) {
    const ended = new Promise<void>((resolve) => {
      const listener = (): void => {
        if (source.isScanning) return
        source.removeEventListener('scanningstatechanged', listener)
        resolve()
      }
      source.addEventListener('scanningstatechanged', listener)
    })
    await source.startScanning({ isRescanned: false }).then(() => ended, console.warn)
  }
}
