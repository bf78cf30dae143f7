import { mapRequestSchema } from '../../../core/plan/maps/types'
import { profileRequestSchema } from '../../../core/plan/types'
import { mapJob, profileJob } from '../../jobs/plan'
import { route } from '../route'
import { byModel, modelOf } from './fields'

/** A map this coarse is the one that follows a drag, so it must not wait behind other work. */
const INTERACTIVE_PIXELS_ACROSS = 100

export const mapRoutes = {
  /** Every layer at once, so that changing the layer or its colours asks for nothing. */
  compute: route(byModel.extend({ request: mapRequestSchema }), ({ modelId, request }, call) => {
    const interactive = request.resolutionM === null && request.pixelsAcross <= INTERACTIVE_PIXELS_ACROSS
    return call.run(mapJob, { model: modelOf(call, modelId), request }, { interactive })
  }),

  /** The prediction for one link, with the ground under it. */
  profile: route(byModel.extend({ request: profileRequestSchema }), ({ modelId, request }, call) =>
    call.run(profileJob, { model: modelOf(call, modelId), request }, { interactive: true }),
  ),
}
