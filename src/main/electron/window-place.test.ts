import { expect, test } from 'vitest'
import { placeWindow } from './window-place'

const laptop = { x: 0, y: 25, width: 1280, height: 775 }
const monitor = { x: 1280, y: 0, width: 2560, height: 1440 }
const onMonitor = { x: 1500, y: 100, width: 2000, height: 1200 }

test('a window returns to where it was', () => {
  expect(placeWindow(onMonitor, [laptop, monitor])).toEqual(onMonitor)
})

test('a window whose screen has gone is centred and fits the one that is left', () => {
  expect(placeWindow(onMonitor, [laptop])).toEqual({ width: 1280, height: 775 })
})

test('the title bar is never above the screen', () => {
  expect(placeWindow({ x: 10, y: -300, width: 1000, height: 700 }, [laptop]).y).toBe(25)
})
