import type { WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import type { Model } from '../../model/model'
import { heightsAreGiven } from '../../model/terrain'
import type { Building, Links } from '../../world/types'
import { heightQuantityOf } from '../../plan/maps/layers'
import { placeRelay } from '../../plan/place'
import type { Placement, Suggestion } from '../../plan/results'
import { suggestFlight } from '../../plan/suggest'
import { codebookCsv } from './codebook'
import { exportFrame } from './export-frame'
import { exportGrid } from './export-grid'
import { linksCsv } from './export-links'
import { exportMap } from './export-map'
import { exportPlacement, exportVerdicts, exportWaypoints } from './export-plans'
import { modelNotes } from './notes'
import type { ExportedFile, ExportRequest } from './types'

/** Plans that have been worked out already. */
export interface Plans {
  placement?: Placement
  suggestion?: Suggestion
}

/**
 * Any export, as the files that make it up. `survey` is the one the model was fitted on, if it is still there.
 * One of `plans` is exported as it is, in place of answering the request anew.
 */
export async function makeExport(
  model: Model,
  survey: Links | null,
  request: ExportRequest,
  context: WorkContext,
  buildings: readonly Building[] | null = null,
  plans: Plans = {},
): Promise<ExportedFile[]> {
  const frame = exportFrame(model, request)
  const notes = modelNotes(model, request.title)
  switch (request.what) {
    case 'map':
      return (await exportMap(model, frame, request, context, buildings)).files
    case 'placement':
    case 'verdicts': {
      const placement = plans.placement ?? (await placeRelay(model, survey, request.place, context, buildings))
      return request.what === 'verdicts'
        ? exportVerdicts(model, placement, request.candidate)
        : exportPlacement(model, frame, placement, request)
    }
    case 'waypoints': {
      const suggestion = plans.suggestion ?? (await suggestFlight(model, survey, request.suggest, context, buildings))
      return exportWaypoints(model, frame, suggestion, request)
    }
    case 'heights': {
      const { grid, heightM, heightSdM } = model.heights
      const quantity = heightQuantityOf(heightsAreGiven(model))
      const bands = [
        { name: 'height_m', quantity, values: heightM },
        { name: 'height_sd_m', quantity: { ...quantity, label: 'Its standard deviation' }, values: heightSdM },
      ]
      return exportGrid({ format: request.format, frame, grid, bands, notes, scale: request.scale })
    }
    case 'codebook':
      return [{ suffix: '.csv', bytes: codebookCsv(model.radio) }]
    case 'links':
      if (model.method === 'draft') throw new InputError('A draft has no measured links. Fit a survey to get them.')
      if (!survey) throw new InputError('The model’s survey has been removed or changed. Fit the model again.')
      return [{ suffix: '.csv', bytes: await linksCsv(model, survey, notes, context) }]
  }
}
