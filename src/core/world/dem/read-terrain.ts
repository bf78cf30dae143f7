import { inlineContext, type WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import { lengthText } from '../../common/text'
import { layersName } from '../file-formats'
import { centreOf, gridOver, overlapOf, padBounds, unionOf } from '../grid'
import type { Bounds, Ground, GroundGrid, PlacedTerrain } from '../types'
import { checkCoverage, missedError } from './coverage'
import type { Dem } from './dem'
import { fillHoles } from './fill'
import { locateDem, type LocatedDem } from './locate'
import { KNOWN, Mosaic } from './mosaic'
import { planPatch, readPatch, type PatchPlan } from './patch'

/** 16 MB of heights. A larger area gets larger cells. */
const MAX_TERRAIN_CELLS = 4_000_000
/** About a minute of decoding. */
const MAX_READ_PIXELS = 500_000_000
/** Interpolating twice rounds off ridges, unless the second grid is finer. An odd number keeps the pixels' centres. */
const CELLS_PER_PIXEL = 3
const FINEST_CELL_M = 0.5

export interface TerrainRequest extends Ground {
  /** What messages call the ground that must be covered, such as "the survey". Null if it is the files' own. */
  subject: string | null
}

/** Maps and plans reach beyond the survey. */
export const withMargin = (bounds: Bounds): Bounds =>
  padBounds(bounds, Math.max(500, (bounds.maxX - bounds.minX) / 4, (bounds.maxY - bounds.minY) / 4))

function gridFor(area: Bounds, finest: LocatedDem, local: boolean): GroundGrid {
  const [widthM, heightM] = [area.maxX - area.minX, area.maxY - area.minY]
  let cellM = Math.max(FINEST_CELL_M, finest.pixelM / CELLS_PER_PIXEL)
  while ((widthM / cellM + 2) * (heightM / cellM + 2) > MAX_TERRAIN_CELLS) cellM *= 1.02
  // In local metres the cells can line up with the file's pixels.
  const { x0, y0 } = local ? finest.levels[0].affine : { x0: 0, y0: 0 }
  const grid = gridOver(
    { minX: area.minX - x0, minY: area.minY - y0, maxX: area.maxX - x0, maxY: area.maxY - y0 },
    cellM,
  )
  return { ...grid, minX: grid.minX + x0, minY: grid.minY + y0 }
}

function checkCost(plans: readonly PatchPlan[]): void {
  const pixels = plans.reduce((sum, { level, window }) => sum + level.cost(window), 0)
  if (pixels <= MAX_READ_PIXELS) return
  throw new InputError(
    `The terrain (${layersName(plans.map(({ dem }) => dem))}) needs ${Math.round(pixels / 1e6)} million pixels read, and the limit is ` +
      `${MAX_READ_PIXELS / 1e6} million. Crop it, or convert it to a GeoTIFF with tiles and overviews: gdal_translate -of COG IN out.tif`,
  )
}

/** Resamples the files onto the frame's metres, over `bounds` and a margin. Where they overlap, the finer one wins. */
export async function resampleTerrain(
  all: readonly LocatedDem[],
  { frame, bounds, subject }: TerrainRequest,
  context: WorkContext = inlineContext,
): Promise<PlacedTerrain> {
  const reach = withMargin(bounds)
  const near = all
    .filter((dem) => dem.pixelM > 0 && dem.pixelM < 1e6 && planPatch(dem, reach, dem.pixelM))
    .sort((a, b) => a.pixelM - b.pixelM)
  if (near.length === 0) throw missedError(all, bounds, subject ?? 'its own area')
  // The margin ends where the files do.
  const area = unionOf([bounds, ...near.flatMap((dem) => overlapOf(dem.bounds ?? reach, reach) ?? [])])
  const grid = gridFor(area, near[0], frame.kind === 'local')
  const plans = near.flatMap((dem) => planPatch(dem, padBounds(area, grid.cellM), grid.cellM) ?? [])
  checkCost(plans)

  const mosaic = new Mosaic(grid)
  const used: LocatedDem[] = []
  for (const [index, plan] of plans.entries()) {
    const { dem } = plan
    const patch = await readPatch(plan, (share) =>
      context.progress((index + share) / plans.length, `Reading ${dem.name}`),
    )
    if (mosaic.add(patch)) used.push(dem)
    if (!(plans[index + 1]?.dem.pixelM < 1.001 * dem.pixelM)) mosaic.settle()
  }

  const { heightM, state } = mosaic
  const gaps = checkCoverage({ grid, state }, near, bounds, subject)
  for (let cell = 0; cell < state.length; cell++) if (state[cell] !== KNOWN) heightM[cell] = NaN
  fillHoles(heightM, grid.columns, grid.rows)

  const sourceCellM = used[0].pixelM
  const warnings = [...used.flatMap((dem) => dem.warnings), ...gaps]
  const unused = all.filter((dem) => !used.includes(dem))
  if (unused.length > 0)
    warnings.push(`Not used, being outside the area or under other terrain: ${layersName(unused)}.`)
  if (grid.cellM > Math.max(FINEST_CELL_M, 1.1 * sourceCellM)) {
    warnings.push(
      `The terrain has ${lengthText(sourceCellM)} pixels, and is kept at ${lengthText(grid.cellM)} to stay within ${MAX_TERRAIN_CELLS / 1e6} million cells.`,
    )
  }
  return { frame, bounds, terrain: { grid, heightM }, files: used.map(({ name }) => name), sourceCellM, warnings }
}

export async function readTerrain(
  dems: readonly Dem[],
  request: TerrainRequest,
  context?: WorkContext,
): Promise<PlacedTerrain> {
  const located = await Promise.all(dems.map((dem) => locateDem(dem, request.frame, centreOf(request.bounds))))
  return resampleTerrain(located, request, context)
}
