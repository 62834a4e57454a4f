// What the DIAL server says of the TV and of an app.

import { uuidOf, type Listing } from './listing.ts'

export const DESCRIPTION_PATH = '/ssdp/device-desc.xml'
export const SETUP_PATH = '/setup/eureka_info'
export const DIAL_DEVICE = 'urn:dial-multiscreen-org:device:dial:1'
export const DIAL_SERVICE = 'urn:dial-multiscreen-org:service:dial:1'

const PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>'

function escaped(text: string): string {
  return text.replace(/[\p{Cc}\ufffe\uffff]/gu, ' ').replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`)
}

export function describeDevice({ id, name, model }: Listing): string {
  return `${PROLOGUE}
<root xmlns="urn:schemas-upnp-org:device-1-0">
  <specVersion><major>1</major><minor>0</minor></specVersion>
  <device>
    <deviceType>${DIAL_DEVICE}</deviceType>
    <friendlyName>${escaped(name)}</friendlyName>
    <manufacturer>${model}</manufacturer>
    <modelName>${model}</modelName>
    <UDN>uuid:${uuidOf(id)}</UDN>
  </device>
</root>
`
}

/** Version 1.7, as 2.1 promises hidden apps. */
export function describeApp(name: string, state: 'running' | 'stopped'): string {
  return `${PROLOGUE}
<service xmlns="urn:dial-multiscreen-org:schemas:dial" dialVer="1.7">
  <name>${escaped(name)}</name>
  <options allowStop="true"/>
  <state>${state}</state>${state === 'running' ? '\n  <link rel="run" href="run"/>' : ''}
</service>
`
}

/** The part of a Chromecast's `/setup/eureka_info` that open senders read. */
export function describeSetup({ id, name, model, hasVideo }: Listing): string {
  const capabilities = { display_supported: hasVideo, multizone_supported: false }
  const device = { name, model_name: model, manufacturer: model, ssdp_udn: uuidOf(id), capabilities }
  return JSON.stringify({ name, device_info: device })
}
