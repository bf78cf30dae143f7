import { InputError } from '../../common/errors'
import { countText } from '../../common/text'
import { fromPixelCentre } from '../raster/affine'
import type { SourceFile } from '../source-file'
import { groundOrNaN, pixelCount, type Dem, type DemLevel } from './dem'

/** Columns and rows at 3 and 1 arc-seconds, and of the tiles above 50° that have every second column. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
]

/** An SRTM tile: big-endian 16-bit metres from the north-west, over the degree whose south-west corner is its name. */
export function openHgt(file: SourceFile): Dem {
  const { name, sizeBytes } = file
  const corner = /([NS])(\d\d)_?([EW])(\d{3})[^/]*$/i.exec(name)
  if (!corner) throw new InputError(`${name} has no location: an .hgt tile is placed by its name, such as N44W072.hgt.`)
  const shape = SHAPES.find(([columns, rows]) => 2 * columns * rows === sizeBytes)
  if (!shape) {
    throw new InputError(
      `${name} has ${countText(sizeBytes)} bytes, but an SRTM tile has 2,884,802 or 25,934,402. Download it again.`,
    )
  }
  const [columns, rows] = shape
  const southDeg = Number(corner[2]) * (/s/i.test(corner[1]) ? -1 : 1)
  const westDeg = Number(corner[4]) * (/w/i.test(corner[3]) ? -1 : 1)
  const level: DemLevel = {
    columns,
    rows,
    affine: fromPixelCentre({ a: 1 / (columns - 1), b: 0, d: 0, e: -1 / (rows - 1), x0: westDeg, y0: southDeg + 1 }),
    cost: pixelCount,
    async *read(window) {
      const { left, top, right, bottom } = window
      const stored = new DataView((await file.read(2 * top * columns, 2 * (bottom - top) * columns)).buffer)
      const heightM = new Float32Array(pixelCount(window))
      for (let row = 0, i = 0; row < bottom - top; row++) {
        for (let column = left; column < right; column++)
          heightM[i++] = groundOrNaN(stored.getInt16(2 * (row * columns + column)))
      }
      yield heightM
    },
  }
  return { name, crs: 'EPSG:4326', levels: [level], warnings: [] }
}
