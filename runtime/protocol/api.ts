// What the core offers its clients: the apps, and the test bench. Each subject declares its own part.

import type { AppsApi, AppsEvents } from './apps.ts'
import type { ChannelApi, ChannelEvents } from './channels.ts'
import type { GuideApi, GuideEvents } from './guide.ts'
import type { ViewingApi, ViewingEvents } from './viewing.ts'

export const PERMISSIONS = ['tv', 'scan', 'system'] as const
export type Permission = (typeof PERMISSIONS)[number]

export interface ApiMethods extends AppsApi, ChannelApi, GuideApi, ViewingApi {}

export interface ApiEvents extends AppsEvents, ChannelEvents, GuideEvents, ViewingEvents {}
