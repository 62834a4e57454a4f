// Playlists, guides and scan tables.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { GuideImport } from '../../../runtime/host/iptv/guide-import.ts'
import { channelOf, readPlaylist } from '../../../runtime/host/iptv/playlist.ts'
import { newReport } from '../../../runtime/host/iptv/report.ts'
import { readTuningFile } from '../../../runtime/host/scan/tuning-file.ts'
import { damageText } from '../mutate.ts'
import { arriving, refusing, type Target } from '../target.ts'

const PLAYLIST = `#EXTM3U url-tvg="http://tv.test/guide.xml.gz,guide2.xml" tvg-shift=1.5
#EXTINF:-1 tvg-id="one.test" tvg-name='One' tvg-chno=1.2 tvg-logo="/1.png" group-title=“News” radio=true,One, HD
#EXTVLCOPT:http-user-agent=Player/1.0
#EXTHTTP:{"cookie":"a=1"}
#KODIPROP:inputstream.adaptive.license_type=clearkey
http://user:p%40ss@tv.test:8080/one.m3u8|Referer=http%3A%2F%2Ftv.test&Origin=x
#EXTINF:0 tvg-shift="-2",2. Two
#EXTGRP:Sport
udp://@239.1.1.1:5000
../three.ts
`

export const m3u = (): Target => ({
  make: (random) => damageText(random, [PLAYLIST]),
  run: refusing(async (input) => {
    const url = input.length % 2 ? 'http://tv.test/lists/all.m3u' : undefined
    return (await readPlaylist({ bytes: arriving(input), url }, newReport())).entries.map(channelOf)
  }),
})

const GUIDE = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE tv SYSTEM "xmltv.dtd" [<!ENTITY a "b">]>
<tv><!-- a comment -->
<channel id="one.test"><display-name lang="en">UK: One HD (1080p)</display-name><icon src="http://tv.test/1.png"/></channel>
<channel id='2'><display-name>Two &amp; more</display-name></channel>
<programme start="20250131203000 +0100" stop="20250131213000 +0100" channel="one.test">
<title lang="en">News &#233; &#x41;</title><sub-title>Late</sub-title><desc><![CDATA[a < b]]></desc>
<category>News</category><rating system="MPAA"><value>PG-13</value></rating><icon src="http://tv.test/p.png"/>
</programme>
<programme start="202501312130 BST" channel="2"><title>Film</title><length units="minutes">90</length></programme>
</tv>
`

export const xmltv = (): Target => ({
  make: (random) => damageText(random, [GUIDE]),
  run: refusing(async (input) => {
    const guide = new GuideImport({ saveListings() {}, async dropListings() {} }, newReport(), Date.UTC(2025, 0, 31))
    const multiplex = { originalNetworkId: 1, transportStreamId: 1 }
    guide.matcher.add({ name: 'One', guideId: 'one.test' }, { ...multiplex, serviceId: 1 })
    guide.matcher.add({ name: 'Two & more', shiftMs: 3_600_000 }, { ...multiplex, serviceId: 2 })
    await guide.read(arriving(input))
    return true
  }),
})

const SCAN_TABLES = [
  '[One]\n\tDELIVERY_SYSTEM = DVBT2\n\tFREQUENCY = 474000000\n\tBANDWIDTH_HZ = 8000000\n\tSTREAM_ID = 1\n',
  '[Two]\nDELIVERY_SYSTEM = DVBS2\nFREQUENCY = 11362000\nPOLARIZATION = HORIZONTAL\nSYMBOL_RATE = 22000000\nMODULATION = PSK/8\nSAT_NUMBER = 1\n',
  '# scan\nT 474000000 8MHz 2/3 NONE QAM64 8k 1/32 NONE\nS2 11362000 H 22000000 2/3 35 8PSK\nC 346000000 6900000 NONE QAM256\nA 57028615 8VSB\n',
  'One:474000000:INVERSION_AUTO:BANDWIDTH_8_MHZ:FEC_2_3:FEC_NONE:QAM_64:TRANSMISSION_MODE_8K:GUARD_INTERVAL_1_32:HIERARCHY_NONE:1:2:3\nTwo:11362:h:0:22000:1:2:3\nThree:57028615:8VSB:49:52:3\n',
  ':Group\nOne;Net:11362:HC23M5O35P0S1:S19.2E:22000:1:2:0:0:3:1:1011:0\nTwo:474000:B8M64S0:T:0:1:2:0:0:3:1:1:0\n',
]

export const scanTable = (folder: string): Target => ({
  make: (random) => damageText(random, SCAN_TABLES),
  run: refusing((input) => {
    writeFileSync(join(folder, 'table'), input)
    return readTuningFile(join(folder, 'table'))
  }),
})
