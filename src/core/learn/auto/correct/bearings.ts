import { allRows, thinRows } from '../../../common/arrays'
import { dbToPower, quantile, RAD_PER_DEG } from '../../../common/math'
import { type BeamPattern, patternOf } from '../../../radio/beams'
import { noiseFloorMw } from '../../../radio/noise'
import { PlatformDirection } from '../../../radio/orientation'
import type { Survey } from '../../../survey/types'
import { rangeM } from '../../../world/links'
import type { Point3 } from '../../../world/types'
import { AmplitudeReader } from '../patterns/amplitudes'
import { LonePathFinder } from '../patterns/lone-path'

/** The direction that one link's beams point in, in the platform's frame. */
export interface Bearing extends Point3 {
  link: number
  /** What a lone path from there leaves unexplained: see `AmplitudeReader.distanceTo`. */
  misfit: number
  /** Two vectors. A direction's dot products with them, squared and summed, are the misfit that it would add. */
  axes: Float64Array
}

/** A link this much weaker for its range than the strong ones, or 30° off its logged direction, is taken for an echo. */
const MOST_SHORTFALL_DB = 18
const LEAST_COSINE = Math.cos(30 * RAD_PER_DEG)
/** Of the rest, this share is kept. The others are too vague to help. */
const CLEAR_SHARE = 0.75
/** One beam's power has no direction in it. */
const LEAST_BEAMS = 2

export const offAxis = ({ axes }: Bearing, axis: number, { x, y, z }: Point3): number =>
  axes[3 * axis] * x + axes[3 * axis + 1] * y + axes[3 * axis + 2] * z

/** The bearings of the links that look most like a lone path, out of at most `most` links. */
export function takeBearings(survey: Survey, most: number): Bearing[] {
  const reader = new AmplitudeReader(survey, noiseFloorMw(survey.radio))
  const pattern = patternOf(survey.radio) as BeamPattern
  const finder = new LonePathFinder(pattern)
  const logged = new PlatformDirection()
  const bearings: Bearing[] = []
  const strengths = new Map<number, number>()
  for (const link of thinRows(allRows(survey.count), most)) {
    if (!reader.read(link) || reader.reported < LEAST_BEAMS) continue
    strengths.set(
      link,
      (reader.totalMw * rangeM(survey, link) ** 2) / pattern.best(logged.along(survey, link)).totalGain,
    )
  }
  const least = quantile([...strengths.values()], 0.9) * dbToPower(-MOST_SHORTFALL_DB)
  for (const [link, strength] of strengths) {
    if (strength < least) continue
    reader.read(link)
    finder.scan(reader, logged.along(survey, link))
    finder.refine(reader, logged)
    const { direction, tangents, curvature } = finder
    if (direction.x * logged.x + direction.y * logged.y + direction.z * logged.z < LEAST_COSINE) continue
    // The curvature's Cholesky factor, turned into the platform's frame.
    const first = Math.sqrt(curvature[0] + 1e-9)
    const mixed = curvature[1] / first
    const second = Math.sqrt(Math.max(0, curvature[2] - mixed * mixed))
    const axes = tangents.map((part, k) => (k < 3 ? first * part + mixed * tangents[3 + k] : second * part))
    bearings.push({ link, x: direction.x, y: direction.y, z: direction.z, misfit: finder.distance, axes })
  }
  const limit = quantile(
    bearings.map(({ misfit }) => misfit),
    CLEAR_SHARE,
  )
  return bearings.filter(({ misfit }) => misfit <= limit)
}
