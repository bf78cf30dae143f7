import type { WorkContext } from '../../common/context'
import type { Model } from '../../model/model'
import type { Bounds } from '../../world/types'
import { summariseCoverage } from './coverage'
import { centreOfCell, checkNearSurvey, cornersOf, pixelGrid, resolutionOf } from './extent'
import { predictPixels } from './pixels'
import type { MapRequest, RadioMap } from './types'

/** The ground a request covers, once its positions are known to be near the survey. */
export function mapBounds(model: Model, request: MapRequest): Bounds {
  const bounds = request.bounds ?? model.bounds
  checkNearSurvey(model.bounds, request.sites, 'The site')
  checkNearSurvey(model.bounds, cornersOf(bounds), 'A corner of the map')
  return bounds
}

/** A radio map on a grid in the model's own frame, for drawing. Exports predict on their format's grid instead. */
export async function makeMap(model: Model, request: MapRequest, context: WorkContext): Promise<RadioMap> {
  const bounds = mapBounds(model, request)
  const grid = pixelGrid(bounds, resolutionOf(request, bounds))
  const pixels = { count: grid.columns * grid.rows, centreOf: (cell: number) => centreOfCell(grid, cell) }
  const layers = await predictPixels(model, request, pixels, context)
  return { request, grid, layers, coverage: summariseCoverage(layers, grid.cellM ** 2, request.thresholdDbm) }
}
