import { clamp } from '../../core/common/math'
import type { GroundGrid, Terrain } from '../../core/world/types'

/** Gentle ground is steepened until its typical slope is this, or it would show nothing. */
const TYPICAL_SLOPE = 0.3
const MOST_EXAGGERATION = 8

const known = new WeakMap<Terrain, HTMLCanvasElement>()

function shade({ grid: { columns, rows, cellM }, heightM }: Terrain): HTMLCanvasElement {
  const [eastward, northward] = [new Float32Array(heightM.length), new Float32Array(heightM.length)]
  let squares = 0
  for (let row = 0, cell = 0; row < rows; row++) {
    const [south, north] = [row > 0 ? columns : 0, row < rows - 1 ? columns : 0]
    for (let column = 0; column < columns; column++, cell++) {
      eastward[cell] =
        (heightM[cell + (column < columns - 1 ? 1 : 0)] - heightM[cell - (column > 0 ? 1 : 0)]) / (2 * cellM)
      northward[cell] = (heightM[cell + north] - heightM[cell - south]) / (2 * cellM)
      squares += eastward[cell] ** 2 + northward[cell] ** 2
    }
  }
  const steepen = clamp(TYPICAL_SLOPE / Math.sqrt(squares / heightM.length), 1, MOST_EXAGGERATION)
  const image = new ImageData(columns, rows)
  for (let cell = 0; cell < heightM.length; cell++) {
    const east = steepen * eastward[cell]
    const north = steepen * northward[cell]
    // Lambert's law for a sun 45° up in the north-west, less what level ground gets.
    const light = (Math.SQRT1_2 + (east - north) / 2) / Math.sqrt(1 + east * east + north * north) - Math.SQRT1_2
    const at = 4 * ((rows - 1 - Math.floor(cell / columns)) * columns + (cell % columns))
    image.data[at] = image.data[at + 1] = image.data[at + 2] = light > 0 ? 255 : 0
    image.data[at + 3] = 255 * Math.min(0.6, 0.85 * Math.abs(light))
  }
  const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows })
  canvas.getContext('2d')?.putImageData(image, 0, 0)
  return canvas
}

/** Light and shadow alone, clear on level ground, so that it lies over either theme or an image. */
export function hillshadeOf(terrain: Terrain): { grid: GroundGrid; cells: HTMLCanvasElement } {
  const cells = known.get(terrain) ?? shade(terrain)
  known.set(terrain, cells)
  return { grid: terrain.grid, cells }
}
