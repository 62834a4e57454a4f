import { setTimeout as rest } from 'node:timers/promises'
import type { AlertView } from '../../protocol/alerts.ts'
import { Emitter } from '../../protocol/calls.ts'
import type { HostEvents } from '../../protocol/core.ts'
import type { Hardware, Rectangle } from '../../protocol/drivers.ts'
import type { AppIdentity } from '../../protocol/identity.ts'
import { SCENE_SIZE, type SceneChange } from '../../protocol/scene.ts'
import type { Sound } from '../../protocol/viewing.ts'
import type { DriverLink } from '../drivers/link.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { textOf } from '../subtitles/cues.ts'
import type * as Painting from './painter.ts'
import type { Scene, Shape } from './scene.ts'
import type { Subtitle } from './subtitle-shapes.ts'

/** After a frame that took longer, the painter rests as long again, so that no app has the host to itself. */
const LONG_FRAME_MS = 100
/** Four full lines, at 200 words a minute. */
const ALERT_PAGE_MS = 15_000

export interface Layer {
  change(changes: SceneChange[]): void
  remove(): void
}

interface LayerState {
  scene?: Scene
  maxNodes: number
  pending: SceneChange[][]
  shapes: Shape[]
  placement: string
  refuse(error: unknown): void
}

/** Keeps each app's scene, and the UI plane up to date with those that are shown, over the subtitles and under an alert. */
export class Compositor extends Emitter<
  Pick<HostEvents, 'client.videoPlaced'> & { focusChanged: { labels: string[] } }
> {
  readonly #layers = new Map<number, LayerState>()
  #shown: number[] = []
  #sound: Sound | undefined
  #soundShapes: Shape[] = []
  #subtitle: Subtitle | undefined
  /** In the panel's pixels; undefined for the whole screen. */
  #subtitleWindow: Rectangle | undefined
  /** Undefined until the subtitle has been laid out. */
  #subtitleShapes: Shape[] | undefined
  /** It has no pages until it has been laid out. */
  #alert: { view: AlertView; pages?: Shape[][]; page: number } | undefined
  #pageTurner: NodeJS.Timeout | undefined
  /** What the plane holds; undefined when that is not known. */
  #painted: Shape[] | undefined = []
  #tools: Promise<typeof Painting & { painter: Painting.Painter }> | undefined
  #link: DriverLink | undefined
  #isStale = false
  #restMs = 0
  #updating: Promise<void> | undefined

  constructor(
    private readonly drivers: Drivers,
    private readonly display: Hardware['display'],
  ) {
    super()
    drivers.on('restarted', () => {
      this.#link = this.#painted = undefined
      this.#invalidate()
    })
  }

  /** `refuse` is told when the app sends a change that makes no sense. */
  addLayer(
    client: number,
    maxNodes: number,
    refuse: (error: unknown) => void,
    _owner?: Pick<AppIdentity, 'trust' | 'hosts'>,
  ): Layer {
    const layer: LayerState = { maxNodes, pending: [], shapes: [], placement: '[]', refuse }
    this.#layers.set(client, layer)
    return {
      change: (changes) => {
        layer.pending.push(changes)
        this.#invalidate()
      },
      remove: () => {
        this.#layers.delete(client)
        layer.scene?.free()
        this.#invalidate()
      },
    }
  }

  /** From the back to the front, and then the volume if `sound` is given. */
  show(clients: number[], sound?: Sound): void {
    this.#sound = sound
    this.#shown = clients
    this.#invalidate()
  }

  showSubtitle(subtitle: Subtitle | undefined): void {
    if (subtitle === this.#subtitle) return
    this.#subtitle = subtitle
    this.#subtitleShapes = undefined
    this.#invalidate()
  }

  showAlert(view: AlertView | null): void {
    clearInterval(this.#pageTurner)
    const alert = (this.#alert = view ? { view, page: 0 } : undefined)
    if (alert)
      this.#pageTurner = setInterval(() => {
        alert.page++
        this.#invalidate()
      }, ALERT_PAGE_MS).unref()
    this.#invalidate()
  }

  placeSubtitles(window: Rectangle | undefined): void {
    this.#subtitleWindow = window
    this.#subtitleShapes = undefined
    if (this.#subtitle) this.#invalidate()
  }

  /** Tells a core that has restarted where the video views are. */
  repeatPlacements(): void {
    for (const layer of this.#layers.values()) layer.placement = '[]'
    for (const layer of this.#layers.values()) if (layer.scene) layer.pending.push([])
    this.#invalidate()
  }

  /** The strings on the screen, once all changes so far are painted. */
  async text(): Promise<string[]> {
    await this.settled()
    const subtitles = this.#subtitle?.type === 'textCue' ? this.#subtitle.lines.map(textOf) : []
    const shapes = [...this.#visibleShapes(), ...this.#soundShapes, ...this.#alertShapes()]
    return [...subtitles, ...shapes.flatMap((shape) => (shape.kind === 'text' ? shape.content : []))]
  }

  /** The labels of what is focused in the front app, as last painted. */
  focus(): string[] {
    return this.#layers.get(this.#shown.at(-1) ?? -1)?.scene?.focus() ?? []
  }

  async settled(): Promise<void> {
    await this.#updating
  }

  #visibleShapes(): Shape[] {
    return this.#shown.flatMap((client) => this.#layers.get(client)?.shapes ?? [])
  }

  #alertShapes(): Shape[] {
    const { pages = [], page = 0 } = this.#alert ?? {}
    return pages[page % pages.length] ?? []
  }

  /** Changes that come while a frame is being sent are painted together in the next, so none queue up. */
  #invalidate(): void {
    this.#isStale = true
    this.#updating ??= this.#update().finally(() => {
      this.#updating = undefined
      if (this.#isStale) this.#invalidate()
    })
  }

  async #update(): Promise<void> {
    if (this.#restMs > LONG_FRAME_MS) await rest(this.#restMs)
    this.#restMs = 0
    this.#isStale = false
    const hasNews = this.#subtitle ?? this.#alert ?? [...this.#layers.values()].some((layer) => layer.pending.length)
    if (!this.#tools && !hasNews) return
    // Loaded on first use: the canvas library takes longer to load than the TV takes to start tuning.
    this.#tools ??= import('./painter.ts').then((painting) => ({
      ...painting,
      painter: new painting.Painter(this.display),
    }))
    const { Scene, painter, alertPages, damageBetween, subtitleShapes, volumeShapes } = await this.#tools
    const startMs = performance.now()
    for (const [client, layer] of this.#layers)
      if (layer.pending.length) this.#layOut(client, layer, (layer.scene ??= new Scene(layer.maxNodes)), painter)

    const window = painter.toScene(this.#subtitleWindow ?? { x: 0, y: 0, ...this.display })
    this.#subtitleShapes ??= this.#subtitle ? subtitleShapes(this.#subtitle, window) : []
    // A video view wipes all that is behind it, so the subtitles go just in front of the last one.
    const apps = this.#visibleShapes()
    const shapes = apps.toSpliced(apps.findLastIndex(({ kind }) => kind === 'video') + 1, 0, ...this.#subtitleShapes)
    if (this.#alert) this.#alert.pages ??= alertPages(this.#alert.view)
    this.#soundShapes = this.#sound ? volumeShapes(this.#sound) : []
    shapes.push(...this.#soundShapes, ...this.#alertShapes())
    const damage = this.#painted ? damageBetween(this.#painted, shapes) : [{ x: 0, y: 0, ...SCENE_SIZE }]
    this.#painted = shapes
    this.#restMs = performance.now() - startMs
    if (!damage.length) return
    try {
      const link = (this.#link ??= this.drivers.connect())
      const sent = damage.flatMap((area) =>
        [...painter.paint(shapes, area)].map((strip) => link.call('ui.draw', strip)),
      )
      this.#restMs = performance.now() - startMs
      await Promise.all([...sent, link.call('ui.commit', {})])
    } catch {
      // The drivers are gone or stuck. Their successor gets the whole screen.
      this.#link?.close()
      this.#link = this.#painted = undefined
    }
  }

  #layOut(client: number, layer: LayerState, scene: Scene, painter: Painting.Painter): void {
    try {
      for (const changes of layer.pending.splice(0)) for (const change of changes) scene.apply(change)
      layer.shapes = scene.layOut()
    } catch (error) {
      return layer.refuse(error)
    }
    const views = layer.shapes.flatMap((shape) =>
      shape.kind === 'video' ? { session: shape.session, area: painter.toPanel(shape.area) } : [],
    )
    const placement = JSON.stringify(views)
    if (placement !== layer.placement) this.emit('client.videoPlaced', { client, views })
    layer.placement = placement
  }
}
