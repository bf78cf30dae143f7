import type { Rectangle } from 'electron'

export const MIN_SIZE = { width: 960, height: 600 }
const FIRST_SIZE = { width: 1440, height: 900 }
/** How much of a window must be on a screen for the user to get hold of it. */
const GRIP_PX = 100

const overlap = (startA: number, sizeA: number, startB: number, sizeB: number): number =>
  Math.min(startA + sizeA, startB + sizeB) - Math.max(startA, startB)

/** Where the window was, unless that screen has gone. With no position it is centred on the first of `screens`. */
export function placeWindow(last: Rectangle | null, screens: Rectangle[]): Partial<Rectangle> {
  const showing = (window: Rectangle): Rectangle | undefined =>
    screens.find(
      ({ x, y, width, height }) =>
        overlap(window.x, window.width, x, width) >= GRIP_PX && overlap(window.y, window.height, y, height) >= GRIP_PX,
    )
  const screen = last && showing(last)
  const wanted = last ?? FIRST_SIZE
  const room = screen ?? screens[0]
  const size = { width: Math.min(wanted.width, room.width), height: Math.min(wanted.height, room.height) }
  return screen ? { x: last.x, y: Math.max(last.y, screen.y), ...size } : size
}
