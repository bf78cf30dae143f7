import { mapRequestSchema } from '../../../core/plan/maps/types'
import { profileRequestSchema } from '../../../core/plan/types'
import { indexFootprints } from '../../../core/world/footprint-index'
import { mapJob, profileJob } from '../../jobs/plan'
import { route } from '../route'
import { buildingsOf, byModel, modelOf } from './fields'

/** A map this coarse is the one that follows a drag, so it must not wait behind other work. */
const INTERACTIVE_PIXELS_ACROSS = 100
/** With many sites, even that is long work. */
const INTERACTIVE_LINKS = 150_000

const computeSchema = byModel.extend({ request: mapRequestSchema })

export const mapRoutes = {
  /** Every layer at once, so that changing the layer or its colours asks for nothing. */
  compute: route(computeSchema, ({ modelId, request }, call) => {
    const { resolutionM, pixelsAcross, sites } = request
    const interactive =
      resolutionM === null &&
      pixelsAcross <= INTERACTIVE_PIXELS_ACROSS &&
      sites.length * pixelsAcross ** 2 <= INTERACTIVE_LINKS
    const known = buildingsOf(call, modelId, request)
    const buildings = known && indexFootprints(known)
    return call.run(mapJob, { model: modelOf(call, modelId), request, buildings }, { interactive })
  }),

  /** The prediction for one link, with the ground under it. */
  profile: route(byModel.extend({ request: profileRequestSchema }), ({ modelId, request }, call) =>
    call.run(profileJob, { model: modelOf(call, modelId), request }, { interactive: true }),
  ),
}
