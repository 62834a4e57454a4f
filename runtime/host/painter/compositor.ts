import { setTimeout as rest } from 'node:timers/promises'
import type { AlertView } from '../../protocol/alerts.ts'
import { Emitter } from '../../protocol/calls.ts'
import type { HostEvents } from '../../protocol/core.ts'
import type { Hardware, Rectangle } from '../../protocol/drivers.ts'
import type { SceneChange } from '../../protocol/scene.ts'
import type { Sound } from '../../protocol/viewing.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { textOf } from '../subtitles/cues.ts'
import type { Frame, Moment } from './flatten.ts'
import type { ImageOwner, Images } from './images.ts'
import { FRAME_MS } from './motion.ts'
import type * as Painting from './painter.ts'
import type { Scene } from './scene.ts'
import type { Shape } from './shapes.ts'
import type { Subtitle } from './subtitle-shapes.ts'
import { UiPlane, type Surface } from './ui-plane.ts'

/** After a frame that took longer, the painter rests as long again, so that no app has the host to itself. */
const LONG_FRAME_MS = 100
/** Four full lines, at 200 words a minute. */
const ALERT_PAGE_MS = 15_000
/** A screen that never comes to rest is not waited for longer. */
const MAX_SETTLING_MS = 3000
const NO_HOSTS: ImageOwner = { trust: 'installed', hosts: [] }

export interface Layer {
  change(changes: SceneChange[]): void
  remove(): void
}

interface LayerState {
  scene?: Scene
  maxNodes: number
  pending: SceneChange[][]
  owner: ImageOwner
  frame?: Frame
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
  readonly #plane: UiPlane
  #tools: Promise<typeof Painting & { painter: Painting.Painter; images: Images }> | undefined
  #nextFrame: NodeJS.Timeout | undefined
  #lastFocus = '[]'
  readonly #frames = { begun: 0, ended: 0 }
  #isStale = false
  /** Stale for more than the passing of time. */
  #hasChanged = false
  #restMs = 0
  #updating: Promise<void> | undefined

  constructor(
    drivers: Drivers,
    private readonly display: Hardware['display'],
    surface: Surface = 'ui',
  ) {
    super()
    this.#plane = new UiPlane(drivers, () => this.#invalidate(), surface)
  }

  /** `refuse` is told when the app sends a change that makes no sense. */
  addLayer(client: number, maxNodes: number, refuse: (error: unknown) => void, owner = NO_HOSTS): Layer {
    const layer: LayerState = { maxNodes, owner, pending: [], placement: '[]', refuse }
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

  /** The strings on the screen, once it has settled. */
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

  /** Resolves when all changes so far are on the screen, though transitions may have only begun. */
  async painted(): Promise<void> {
    const wanted = this.#frames.begun + Number(this.#isStale)
    while (this.#updating && this.#frames.ended < wanted) await this.#updating
  }

  /** Resolves when brief transitions have ended too, and pictures have come. */
  async settled(): Promise<void> {
    const endMs = performance.now() + MAX_SETTLING_MS
    await this.painted()
    const images = (await this.#tools)?.images
    for (let wasBusy = true; wasBusy && performance.now() < endMs;) {
      wasBusy = Boolean(images?.isLoading) || this.#visibleFrames().some(({ motion }) => motion === 'brief')
      if (wasBusy) await rest(FRAME_MS)
      await this.painted()
    }
  }

  #visibleFrames(): Frame[] {
    return this.#shown.flatMap((client) => this.#layers.get(client)?.frame ?? [])
  }

  #visibleShapes(): Shape[] {
    return this.#visibleFrames().flatMap(({ shapes }) => shapes)
  }

  #alertShapes(): Shape[] {
    const { pages = [], page = 0 } = this.#alert ?? {}
    return pages[page % pages.length] ?? []
  }

  /** Changes that come while a frame is being sent are painted together in the next, so none queue up. */
  #invalidate(): void {
    this.#hasChanged = true
    this.#askForFrame()
  }

  #askForFrame(): void {
    this.#isStale = true
    this.#updating ??= this.#update().finally(() => {
      this.#updating = undefined
      this.#frames.ended++
      if (this.#isStale) this.#askForFrame()
    })
  }

  async #update(): Promise<void> {
    if (this.#restMs > LONG_FRAME_MS) await rest(this.#restMs)
    clearTimeout(this.#nextFrame)
    this.#restMs = 0
    const isMotionOnly = !this.#hasChanged
    this.#isStale = this.#hasChanged = false
    this.#frames.begun++
    const hasNews = this.#subtitle ?? this.#alert ?? [...this.#layers.values()].some((layer) => layer.pending.length)
    if (!this.#tools && !hasNews) return
    // Loaded on first use: the canvas library takes longer to load than the TV takes to start tuning.
    this.#tools ??= import('./painter.ts').then((painting) => {
      const painter = new painting.Painter(this.display)
      return { ...painting, painter, images: new painting.Images(painter.scale, () => this.#invalidate()) }
    })
    const { Scene, painter, images, alertPages, subtitleShapes, volumeShapes } = await this.#tools
    const nowMs = performance.now()
    for (const [client, layer] of this.#layers) {
      const isShown = this.#shown.includes(client)
      if (layer.pending.length) layer.scene ??= new Scene(layer.maxNodes)
      else if (!isShown) continue
      const moment: Moment = isShown ? { nowMs, pictureOf: (wanted) => images.get(layer.owner, wanted) } : { nowMs }
      this.#layOut(client, layer, moment, painter)
    }
    images.endFrame()
    this.#noteFocus()

    const window = painter.toScene(this.#subtitleWindow ?? { x: 0, y: 0, ...this.display })
    this.#subtitleShapes ??= this.#subtitle ? subtitleShapes(this.#subtitle, window) : []
    // A video view wipes all that is behind it, so the subtitles go just in front of the last one.
    const apps = this.#visibleShapes()
    const shapes = apps.toSpliced(apps.findLastIndex(({ kind }) => kind === 'video') + 1, 0, ...this.#subtitleShapes)
    if (this.#alert) this.#alert.pages ??= alertPages(this.#alert.view)
    this.#soundShapes = this.#sound ? volumeShapes(this.#sound) : []
    shapes.push(...this.#soundShapes, ...this.#alertShapes())
    // A key does not wait for a frame of the last key's transition.
    const isOutdated = (): boolean => isMotionOnly && this.#hasChanged
    this.#restMs = performance.now() - nowMs + (await this.#plane.show(shapes, painter, isOutdated))
    this.#animate(performance.now() - nowMs)
  }

  /** Motion takes half of the time at most, so that a key seldom finds the painter busy. */
  #animate(tookMs: number): void {
    const motions = this.#visibleFrames().map(({ motion }) => motion)
    if (motions.every((motion) => motion === 'none')) return
    const periodMs = motions.includes('brief') ? FRAME_MS : 2 * FRAME_MS
    this.#nextFrame = setTimeout(() => this.#askForFrame(), Math.max(periodMs - tookMs, tookMs)).unref()
  }

  #noteFocus(): void {
    const labels = this.focus()
    const focus = JSON.stringify(labels)
    if (focus !== this.#lastFocus) this.emit('focusChanged', { labels })
    this.#lastFocus = focus
  }

  #layOut(client: number, layer: LayerState, moment: Moment, painter: Painting.Painter): void {
    const { scene } = layer
    if (!scene) return
    try {
      for (const changes of layer.pending.splice(0)) for (const change of changes) scene.apply(change)
      layer.frame = scene.frameAt(moment)
    } catch (error) {
      return layer.refuse(error)
    }
    const views = layer.frame.shapes.flatMap((shape) =>
      shape.kind === 'video' ? { session: shape.session, area: painter.toPanel(shape.area) } : [],
    )
    const placement = JSON.stringify(views)
    if (placement !== layer.placement) this.emit('client.videoPlaced', { client, views })
    layer.placement = placement
  }
}
