import { expect, type Locator } from '@playwright/test'
import { decode } from 'fast-png'

/** The share of an element's pixel columns that hold a vivid colour below its legend. Axes and text are grey. */
async function colouredColumns(element: Locator) {
  const { width, height, channels, data } = decode(await element.screenshot())
  const columns = new Set<number>()
  for (let pixel = Math.round(height / 5) * width; pixel < width * height; pixel++) {
    const [r, g, b] = data.subarray(pixel * channels, pixel * channels + 3)
    if (Math.max(r, g, b) - Math.min(r, g, b) > 60) columns.add(pixel % width)
  }
  return columns.size / width
}

/** Passes once the element shows data on the screen, and not only axes and a legend. */
export async function expectDrawn(element: Locator) {
  await element.waitFor()
  await expect.poll(() => colouredColumns(element), { timeout: 60_000 }).toBeGreaterThan(0.25)
}
