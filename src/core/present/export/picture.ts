import { encode } from 'fast-png'
import { northOf } from './layout'
import { writeLegend } from './legend'
import { paint } from './palette'
import { auxiliaryXml, type Raster } from './raster'
import { utf8 } from './text'
import type { ExportedFile } from './types'

/** A PNG of `paint`'s pixels. */
export const encodePng = (
  { columns, rows }: { columns: number; rows: number },
  pixels: Uint8ClampedArray,
): Uint8Array => encode({ width: columns, height: rows, data: pixels })

export const rasterPng = ({ layout, bands, scale, unknown }: Raster): Uint8Array =>
  encodePng(layout, paint(layout, bands[0].values, scale, unknown))

/** A PNG with its world file, its CRS and its legend. */
export function writePicture(raster: Raster): ExportedFile[] {
  const { layout } = raster
  const { west, pixelWidth, pixelHeight } = layout
  // A world file names the centre of the first pixel, not its corner.
  const world = [pixelWidth, 0, 0, -pixelHeight, west + pixelWidth / 2, northOf(layout) - pixelHeight / 2]
  return [
    { suffix: '.png', bytes: rasterPng(raster) },
    { suffix: '.pgw', bytes: utf8(`${world.join('\n')}\n`) },
    { suffix: '.png.aux.xml', bytes: utf8(auxiliaryXml(raster)) },
    { suffix: '.legend.png', bytes: writeLegend(raster) },
  ]
}
