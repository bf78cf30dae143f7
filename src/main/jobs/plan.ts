import type { Model } from '../../core/model/model'
import type { Footprints } from '../../core/world/footprint-index'
import type { Building, Links } from '../../core/world/types'
import { makeMap } from '../../core/plan/maps/map'
import type { MapRequest } from '../../core/plan/maps/types'
import { placeRelay } from '../../core/plan/place'
import { linkProfile } from '../../core/plan/profile'
import { suggestFlight } from '../../core/plan/suggest'
import type { PlaceRequest, ProfileRequest, SuggestRequest } from '../../core/plan/types'
import { defineJob } from '../pool/job'

export interface Asking<Request, Buildings = Building[]> {
  model: Model
  request: Request
  /** Known ones, which tell indoors from out and which routes keep clear of. */
  buildings?: Buildings | null
}

export interface AskingWithSurvey<Request> extends Asking<Request> {
  /** The one the model was fitted on, if it is still there. */
  survey: Links | null
}

export const mapJob = defineJob('plan/map', ({ model, request, buildings }: Asking<MapRequest, Footprints>, context) =>
  makeMap(model, request, context, buildings),
)

export const profileJob = defineJob('plan/profile', ({ model, request }: Asking<ProfileRequest>) =>
  linkProfile(model, request),
)

export const placeJob = defineJob(
  'plan/place',
  ({ model, survey, request, buildings }: AskingWithSurvey<PlaceRequest>, context) =>
    placeRelay(model, survey, request, context, buildings),
)

export const suggestJob = defineJob(
  'plan/suggest',
  ({ model, survey, request, buildings }: AskingWithSurvey<SuggestRequest>, context) =>
    suggestFlight(model, survey, request, context, buildings),
)
