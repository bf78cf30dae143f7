import { cellAt } from '../../world/grid'
import type { Frame, GroundGrid } from '../../world/types'
import { boundsOfGrid } from '../../plan/maps/extent'
import { captionOf } from '../../plan/maps/layers'
import { layOver } from './layout'
import type { ColourScale } from '../../plan/maps/scale'
import type { Band, Notes } from './raster'
import { crsFor, RASTER_WRITERS } from './raster-formats'
import type { ExportedFile } from './types'

interface GridExport {
  format: keyof typeof RASTER_WRITERS
  frame: Frame
  grid: GroundGrid
  bands: Band[]
  notes: Notes
  scale: ColourScale | null
}

/** Values on a grid of the model's frame. Each pixel takes the cell under its centre: walls are never blurred. */
export function exportGrid({ format, frame, grid, bands, notes, scale }: GridExport): Promise<ExportedFile[]> {
  const layout = layOver(crsFor(format, frame), boundsOfGrid(grid), grid.cellM)
  const cells = Int32Array.from({ length: layout.count }, (_, pixel) => {
    const { x, y } = layout.centreOf(pixel)
    return cellAt(grid, x, y)
  })
  const [{ quantity }] = bands
  return RASTER_WRITERS[format]({
    layout,
    bands: bands.map((band) => ({ ...band, values: Float32Array.from(cells, (cell) => band.values[cell] ?? NaN) })),
    notes: { ...notes, resolution_m: String(grid.cellM), quantity: captionOf(quantity) },
    scale: scale ?? quantity.scale,
  })
}
