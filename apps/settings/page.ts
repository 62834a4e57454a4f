import type { Element, IconName } from 'yagi:ui'

/** A page of the settings. List it in pages/index.ts. */
export interface SettingsPage {
  /** The deep link that opens it. */
  link: string
  icon: IconName
  /** The page's catalogue, which also names its tile. */
  useStrings: () => { title: string }
  Content: () => Element
  /** Screens within the page that have a deep link of their own. */
  shortcuts?: Record<string, () => Element>
}
