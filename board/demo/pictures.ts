// What the demo's channels show: a name, a running time and a moving emblem, above the room kept for the banner.

import { GlobalFonts, type SKRSContext2D as Pen } from '@napi-rs/canvas'
import { dependencyPath } from '../../runtime/host/paths.ts'

/** The size of the design; a clip of another size is scaled from it. */
export const WIDTH = 640
export const HEIGHT = 360
const TURN = 2 * Math.PI
const WHITE = '#ffffff'

GlobalFonts.registerFromPath(dependencyPath('@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf'), 'Title')
GlobalFonts.registerFromPath(dependencyPath('@expo-google-fonts/inter/500Medium/Inter_500Medium.ttf'), 'Body')

export interface Look {
  tagline: string
  ground: string
  shade: string
  accent: string
  /** Draws within 90 units of the origin. `angle` makes whole turns in a loop. */
  emblem: (pen: Pen, angle: number) => void
}

function disc(pen: Pen, x: number, y: number, radius: number, colour = pen.fillStyle): void {
  pen.save()
  pen.fillStyle = colour
  pen.beginPath()
  pen.arc(x, y, radius, 0, TURN)
  pen.fill()
  pen.restore()
}

export function aerial(pen: Pen, angle: number): void {
  pen.fillRect(-66, -3, 132, 6)
  for (const [index, reach] of [52, 44, 36, 29, 22].entries()) pen.fillRect(-56 + index * 26, -reach, 7, 2 * reach)
  disc(pen, 90 * Math.cos(angle), 90 * Math.sin(angle), 9, WHITE)
}

export function orbit(pen: Pen, angle: number): void {
  disc(pen, 0, 0, 30)
  disc(pen, 52 * Math.cos(2 * angle), 52 * Math.sin(2 * angle), 6, WHITE)
  disc(pen, 76 * Math.cos(angle), 76 * Math.sin(angle), 9, WHITE)
}

export function chart(pen: Pen, angle: number): void {
  for (let bar = 0; bar < 4; bar++) pen.fillRect(-54 + bar * 28, 48, 22, -Math.round(62 + 30 * Math.sin(angle + bar)))
}

export function ball(pen: Pen, angle: number): void {
  pen.fillRect(-56, 48, 112, 6)
  disc(pen, 0, 28 - 80 * Math.abs(Math.sin(2 * angle)), 20, WHITE)
}

export function mountain(pen: Pen, angle: number): void {
  disc(pen, 48 * Math.sin(angle), -18 - 34 * Math.cos(angle), 14, WHITE)
  pen.beginPath()
  pen.moveTo(-70, 48)
  pen.lineTo(-18, -30)
  pen.lineTo(14, 16)
  pen.lineTo(32, -6)
  pen.lineTo(70, 48)
  pen.fill()
}

export function reel(pen: Pen, angle: number): void {
  disc(pen, 0, 0, 66)
  for (let hole = 0; hole < 3; hole++) {
    const at = (angle + hole * TURN) / 3
    disc(pen, 36 * Math.cos(at), 36 * Math.sin(at), 16, WHITE)
  }
}

export function hop(pen: Pen, angle: number): void {
  for (const place of [-1, 0, 1]) disc(pen, place * 48, 26 * Math.sin(2 * angle + place), 19, place ? undefined : WHITE)
}

export function pendulum(pen: Pen, angle: number): void {
  pen.translate(0, -66)
  pen.rotate(0.4 * Math.sin(2 * angle))
  pen.fillRect(-2, 0, 4, 100)
  disc(pen, 0, 106, 22)
}

export function drawPicture(pen: Pen, name: string, look: Look, seconds: number, loopSeconds: number): void {
  pen.save()
  pen.fillStyle = look.ground
  pen.fillRect(0, 0, WIDTH, HEIGHT)
  disc(pen, 496, 132, 90, look.shade)
  pen.fillStyle = WHITE
  pen.font = '46px Title'
  pen.fillText(name, 48, 114, 340)
  pen.font = '24px Body'
  // Each digit has a cell of its own, so that the time does not jitter.
  for (const [cell, digit] of [...`0:${seconds.toFixed(2).padStart(5, '0').slice(0, -1)}`].entries()) {
    pen.textAlign = 'center'
    pen.fillText(digit, 56 + 12 * cell + (cell > 2 ? 4 : 0), 198)
  }
  pen.textAlign = 'left'
  pen.fillStyle = look.shade
  pen.fillRect(140, 186, 192, 6)
  pen.fillStyle = look.accent
  pen.fillRect(140, 186, Math.round((192 * seconds) / loopSeconds), 6)
  pen.font = '19px Body'
  pen.fillText(look.tagline, 49, 146)
  pen.translate(496, 132)
  look.emblem(pen, (3 * TURN * seconds) / loopSeconds)
  pen.restore()
}
