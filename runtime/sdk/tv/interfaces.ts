// The interfaces that are globals, for `instanceof`.

import { TVManager } from './manager.ts'
import { TVApplication } from './application.ts'
import { TVCICard } from './card.ts'
import { TVChannel } from './channel.ts'
import * as events from './events.ts'
import { TVProgram } from './program.ts'
import { TVRecording } from './recording.ts'
import { TVSource } from './source.ts'
import { TVMediaStream } from './stream.ts'
import { TVTuner } from './tuner.ts'

export const TV_INTERFACES = {
  TVManager,
  TVSource,
  TVTuner,
  TVChannel,
  TVProgram,
  TVRecording,
  TVMediaStream,
  TVCICard,
  TVApplication,
  ...events,
}

type Interfaces = typeof TV_INTERFACES

declare global {
  var TVManager: Interfaces['TVManager']
  type TVManager = InstanceType<Interfaces['TVManager']>
  var TVSource: Interfaces['TVSource']
  type TVSource = InstanceType<Interfaces['TVSource']>
  var TVTuner: Interfaces['TVTuner']
  type TVTuner = InstanceType<Interfaces['TVTuner']>
  var TVChannel: Interfaces['TVChannel']
  type TVChannel = InstanceType<Interfaces['TVChannel']>
  var TVProgram: Interfaces['TVProgram']
  type TVProgram = InstanceType<Interfaces['TVProgram']>
  var TVRecording: Interfaces['TVRecording']
  type TVRecording = InstanceType<Interfaces['TVRecording']>
  var TVRecordingChangedEvent: Interfaces['TVRecordingChangedEvent']
  type TVRecordingChangedEvent = InstanceType<Interfaces['TVRecordingChangedEvent']>
  var TVApplication: Interfaces['TVApplication']
  type TVApplication = InstanceType<Interfaces['TVApplication']>
  var TVMediaStream: Interfaces['TVMediaStream']
  type TVMediaStream = InstanceType<Interfaces['TVMediaStream']>
  var TVTunerChangedEvent: Interfaces['TVTunerChangedEvent']
  type TVTunerChangedEvent = InstanceType<Interfaces['TVTunerChangedEvent']>
  var TVCurrentSourceChangedEvent: Interfaces['TVCurrentSourceChangedEvent']
  type TVCurrentSourceChangedEvent = InstanceType<Interfaces['TVCurrentSourceChangedEvent']>
  var TVCurrentChannelChangedEvent: Interfaces['TVCurrentChannelChangedEvent']
  type TVCurrentChannelChangedEvent = InstanceType<Interfaces['TVCurrentChannelChangedEvent']>
  var TVEITBroadcastedEvent: Interfaces['TVEITBroadcastedEvent']
  type TVEITBroadcastedEvent = InstanceType<Interfaces['TVEITBroadcastedEvent']>
  var TVScanningStateChangedEvent: Interfaces['TVScanningStateChangedEvent']
  type TVScanningStateChangedEvent = InstanceType<Interfaces['TVScanningStateChangedEvent']>
  var TVCICard: Interfaces['TVCICard']
  type TVCICard = InstanceType<Interfaces['TVCICard']>
  var TVCICardChangedEvent: Interfaces['TVCICardChangedEvent']
  type TVCICardChangedEvent = InstanceType<Interfaces['TVCICardChangedEvent']>
  var TVScramblingChangedEvent: Interfaces['TVScramblingChangedEvent']
  type TVScramblingChangedEvent = InstanceType<Interfaces['TVScramblingChangedEvent']>
  var TVEmergencyAlertedEvent: Interfaces['TVEmergencyAlertedEvent']
  type TVEmergencyAlertedEvent = InstanceType<Interfaces['TVEmergencyAlertedEvent']>
}
