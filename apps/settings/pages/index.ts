import type { SettingsPage } from '../page.ts'
import { accessibility } from './accessibility.tsx'
import { apps } from './apps.tsx'
import { cast } from './cast.tsx'
import { channels } from './channels.tsx'
import { languages } from './languages.tsx'
import { modules } from './modules.tsx'
import { network } from './network.tsx'
import { parental } from './parental.tsx'
import { signal } from './signal.tsx'
import { software } from './software.tsx'
import { storage } from './storage.tsx'

/** In the order of their tiles. */
export const PAGES: SettingsPage[] = [
  channels,
  languages,
  accessibility,
  parental,
  signal,
  modules,
  network,
  cast,
  storage,
  apps,
  software,
]
