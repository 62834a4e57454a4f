// The parts that are used of two libraries that come without types.

declare module 'm3u8-parser' {
  export interface Part {
    uri: string
    byterange?: { offset?: number; length: number }
    key?: { method: string; uri: string; iv?: Uint32Array }
  }
  export interface Playlist {
    segments: (Part & { duration?: number; discontinuity?: boolean; map?: Part })[]
    mediaSequence?: number
    targetDuration?: number
    endList?: boolean
    playlistType?: string
    contentProtection?: object
    playlists?: {
      uri: string
      attributes?: {
        BANDWIDTH?: number
        CODECS?: string
        AUDIO?: string
        RESOLUTION?: { width: number; height: number }
      }
    }[]
    mediaGroups?: { AUDIO: Record<string, Record<string, { uri?: string; language?: string; default: boolean }>> }
  }
  export class Parser {
    manifest: Playlist
    push(text: string): void
    end(): void
  }
}

declare module 'mpd-parser' {
  export interface Attributes {
    id?: string
    type?: string
    baseUrl: string
    mimeType?: string
    contentType?: string
    codecs?: string
    lang?: string
    label?: string
    role?: { value?: string }
    bandwidth?: number
    width?: number
    height?: number
    periodStart?: number
    periodDuration?: number
    sourceDuration?: number
    minimumUpdatePeriod?: number
    timeShiftBufferDepth?: number
    availabilityStartTime?: number
    presentationTimeOffset?: number
    timescale?: number
  }
  export interface Part {
    resolvedUri: string
    uri: string
    byterange?: { offset: number | bigint; length: number | bigint }
  }
  export interface Representation {
    attributes: Attributes
    segmentInfo: {
      template?: {
        media?: string
        initialization?: { sourceURL?: string }
        duration?: number
        timescale?: number
        endNumber?: string
        presentationTimeOffset?: number
      }
      list?: { duration?: number; timescale?: number; endNumber?: string; presentationTimeOffset?: number }
      segmentTimeline?: { t?: number; d?: number; r?: number }[]
    }
  }
  export function stringToMpdXml(text: string): unknown
  export function inheritAttributes(
    mpd: unknown,
    options: { manifestUri: string; NOW: number },
  ): { representationInfo: Representation[] }
  export function toPlaylists(
    representations: Representation[],
  ): { segments?: (Part & { duration: number; presentationTime: number; map?: Part })[] }[]
}
