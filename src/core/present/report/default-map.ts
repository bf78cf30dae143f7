import { surveySites } from '../../plan/maps/sites'
import { mapRequestSchema, type MapRequest } from '../../plan/maps/types'
import { centreOf } from '../../world/grid'
import type { Bounds, Links, Point3 } from '../../world/types'

/** The transmitter that is mapped where neither the user nor a survey names one. */
export const middleSite = (bounds: Bounds): Point3 => ({ ...centreOf(bounds), z: 50 })

export const defaultMap = (bounds: Bounds, survey: Links | null): MapRequest =>
  survey ? surveySites(survey).firstMap : mapRequestSchema.parse({ sites: [middleSite(bounds)] })
