import { getNetwork, joinWifi } from 'yagi:maintenance'
import { defineStrings, useState, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Network',
    online: 'The TV is connected to a network.',
    offline: 'The TV is not connected. Broadcasts work without a network.',
    wifi: 'Wi-Fi',
    noWifi: 'This TV has no Wi-Fi',
    notChosen: 'No network chosen',
    connected: 'connected',
    notConnected: 'not connected',
    join: 'Join a Wi-Fi network',
    joinAbout: 'Type its name and password as they are on the router. An open network has no password.',
    name: 'Network name',
    password: 'Password',
    tooShort: 'A password has at least 8 characters',
    connect: 'Connect',
  },
  de: {
    title: 'Netzwerk',
    online: 'Der Fernseher ist mit einem Netzwerk verbunden.',
    offline: 'Der Fernseher ist nicht verbunden. Fernsehen geht auch ohne Netzwerk.',
    wifi: 'WLAN',
    noWifi: 'Dieser Fernseher hat kein WLAN',
    notChosen: 'Kein Netzwerk gewählt',
    connected: 'verbunden',
    notConnected: 'nicht verbunden',
    join: 'Mit WLAN verbinden',
    joinAbout: 'Geben Sie Name und Passwort so ein, wie sie auf dem Router stehen. Ein offenes Netz hat kein Passwort.',
    name: 'Netzwerkname',
    password: 'Passwort',
    tooShort: 'Ein Passwort hat mindestens 8 Zeichen',
    connect: 'Verbinden',
  },
})

function JoinWifi({ formerSsid }: { formerSsid: string }): Element {
  const strings = useStrings()
  const { attempt, back } = useFlow()
  const [ssid, setSsid] = useState(formerSsid)
  const [passphrase, setPassphrase] = useState('')
  const actions: Action[] = [
    { kind: 'editable', title: strings.name, value: ssid, maxLength: 32, onChange: setSsid },
    {
      kind: 'password',
      title: strings.password,
      value: passphrase,
      maxLength: 64,
      validate: ({ length }) => (length && length < 8 ? strings.tooShort : undefined),
      onChange: setPassphrase,
    },
    {
      title: strings.connect,
      icon: 'wifi',
      isDisabled: !ssid,
      onSelect: () => attempt(joinWifi(ssid, passphrase), back),
    },
  ]
  return <Panel icon="wifi" within={strings.title} title={strings.join} about={strings.joinAbout} actions={actions} />
}

function Content(): Element {
  const strings = useStrings()
  const { open } = useFlow()
  const status = useLoaded(getNetwork, { everyMs: 2000 })
  const { connections = [], wifi = null } = status.value ?? {}
  const state = wifi?.isConnected ? strings.connected : strings.notConnected
  const chosen = wifi?.ssid ? `${wifi.ssid} · ${state}` : strings.notChosen
  const actions: Action[] = [
    wifi
      ? {
          title: strings.join,
          description: chosen,
          hasNext: true,
          onSelect: () => open(<JoinWifi formerSsid={wifi.ssid ?? ''} />),
        }
      : { kind: 'info', title: strings.wifi, description: strings.noWifi },
    ...connections.flatMap(({ name, addresses }) =>
      addresses.map((address): Action => ({
        kind: 'info',
        id: `${name} ${address}`,
        title: address,
        description: name,
      })),
    ),
  ]
  const about = connections.length ? strings.online : strings.offline
  return <Panel icon="wifi" title={strings.title} about={about} needs={status} actions={actions} />
}

export const network: SettingsPage = { link: 'network', icon: 'wifi', useStrings, Content }
