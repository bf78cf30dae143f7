import type { WorkContext } from '../../common/context'
import { mean } from '../../common/math'
import type { Model } from '../../model/model'
import type { Footprints } from '../../world/footprint-index'
import type { Bounds } from '../../world/types'
import { outdoorsBy } from './counted'
import { summariseCoverage } from './coverage'
import { centreOfCell, checkNearSurvey, cornersOf, pixelGrid, resolutionOf } from './extent'
import { type Pixels, predictPixels } from './pixels'
import { serviceAssumptions } from './servers'
import type { MapRequest, RadioMap } from './types'
import { mapWarnings } from './warnings'

/** The ground a request covers, once its positions are known to be near the survey. */
export function mapBounds(model: Model, request: MapRequest): Bounds {
  const bounds = request.bounds ?? model.bounds
  checkNearSurvey(model.bounds, request.sites, 'The site')
  checkNearSurvey(model.bounds, cornersOf(bounds), 'A corner of the map')
  return bounds
}

/** The layers on any pixels, with their figures. `buildings` tell indoors from out, where the request asks for that. */
export async function mapPixels(
  model: Model,
  request: MapRequest,
  pixels: Pixels,
  context: WorkContext,
  buildings: Footprints | null,
): Promise<Omit<RadioMap, 'request' | 'grid'>> {
  const layers = await predictPixels(model, request, pixels, context, buildings)
  const coverage = summariseCoverage(layers, {
    pixelAreaM2: pixels.pixelAreaM2,
    thresholdDbm: request.thresholdDbm,
    outdoorsBy: outdoorsBy(request, model.heights, buildings),
  })
  // A draft's evidence is 0 everywhere, and says nothing of where it applies.
  if (model.method === 'draft') coverage.unknownShare = mean(layers.unknown)
  const warnings = mapWarnings(model, request, mapBounds(model, request), coverage)
  return { layers, coverage, assumptions: serviceAssumptions(model, request), warnings }
}

/** A radio map on a grid in the model's own frame, for drawing. Exports predict on their format's grid instead. */
export async function makeMap(
  model: Model,
  request: MapRequest,
  context: WorkContext,
  buildings: Footprints | null = null,
): Promise<RadioMap> {
  const bounds = mapBounds(model, request)
  const grid = pixelGrid(bounds, resolutionOf(request, bounds))
  const pixels = {
    count: grid.columns * grid.rows,
    pixelAreaM2: grid.cellM ** 2,
    centreOf: (cell: number) => centreOfCell(grid, cell),
  }
  return { request, grid, ...(await mapPixels(model, request, pixels, context, buildings)) }
}
