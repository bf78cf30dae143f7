import { quantile, RAD_PER_DEG } from '../../../common/math'
import { PlatformDirection } from '../../../radio/orientation'
import { placesOf, tracksOf } from '../../../survey/tracks'
import type { Survey } from '../../../survey/types'
import { type Bearing, offAxis } from './bearings'
import { type DriftPrior, DriftSolver, type DriftTrack } from './drift-solver'
import { POSE_WIDTH, PoseLog } from './pose-log'

export const FAULTS = ['drift', 'tilt', 'clock', 'heading'] as const
export type Fault = (typeof FAULTS)[number]

export interface Solution {
  faults: Fault[]
  /** The clock's offset [s], then a heading, a pitch and a roll [°] for each transmitter. */
  unknowns: number[]
  /** To add east and north at each fix. */
  driftM: Float64Array
  prior: DriftPrior
}

/** Only the busiest transmitters get an alignment. */
const MOST_TRANSMITTERS = 12
const LEAST_BEARINGS = 20
const PRIOR_SD = { clock: 2, heading: 10, tilt: 5 }
/** Stands for the misfit of a perfect link, as no pattern is exact. */
const LEAST_MISFIT = 0.003
/** Cauchy's weight halves at this many times the usual squared error. */
const OUTLIER = 4
const PROBE = 0.02

/** A survey's adjustment, as surveyors call it: the poses and positions that best agree with its bearings. */
export class Adjustment {
  readonly log: PoseLog
  /** Places in the survey's `txIds`, or −1 for unnamed links. */
  readonly transmitters: number[]
  readonly tracks: DriftTrack[] = []
  readonly fixOfLink: Int32Array
  private fixes = 0
  private readonly pose = new Float64Array(POSE_WIDTH)
  private readonly platform = new PlatformDirection()
  private readonly array = new PlatformDirection()

  constructor(
    private readonly survey: Survey,
    bearings: Bearing[],
  ) {
    this.log = new PoseLog(survey)
    const counts = new Map<number, number>()
    for (const { link } of bearings) counts.set(this.idOf(link), 1 + (counts.get(this.idOf(link)) ?? 0))
    const busy = [...counts].filter(([, count]) => count >= LEAST_BEARINGS).sort((a, b) => b[1] - a[1])
    this.transmitters = busy.slice(0, MOST_TRANSMITTERS).map(([id]) => id)

    // Without tracks, a logged position that several links share has one error for all of them.
    const timed = tracksOf(survey, 'rx')
    this.fixOfLink = new Int32Array(survey.count).fill(-1)
    for (const links of timed.length > 0 ? timed : placesOf(survey).filter(({ length }) => length > 2)) {
      const track: DriftTrack = { firstFix: this.fixes, timesS: [] }
      for (const link of links) {
        const timeS = timed.length > 0 && survey.timeMs ? survey.timeMs[link] / 1000 : 0
        if (timeS !== track.timesS.at(-1)) track.timesS.push(timeS)
        this.fixOfLink[link] = track.firstFix + track.timesS.length - 1
      }
      this.fixes += track.timesS.length
      this.tracks.push(track)
    }
  }

  /** No correction yet, of every fault that this survey could show. */
  start(prior: DriftPrior): Solution {
    const shows = { drift: this.fixes > 0, clock: this.log.moves, heading: true, tilt: true }
    const unknowns = new Array<number>(1 + 3 * this.transmitters.length).fill(0)
    return { faults: FAULTS.filter((fault) => shows[fault]), unknowns, driftM: new Float64Array(2 * this.fixes), prior }
  }

  /** The misfit that each bearing's link would have under a solution, beyond its own, as a share of its own. */
  errors(solution: Solution, bearings: Bearing[]): number[] {
    return bearings.map((bearing) => {
      const direction = this.direction(bearing.link, this.valuesOf(solution, bearing.link))
      return (
        (offAxis(bearing, 0, direction) ** 2 + offAxis(bearing, 1, direction) ** 2) / (bearing.misfit + LEAST_MISFIT)
      )
    })
  }

  medianErrorDeg(solution: Solution, bearings: Bearing[]): number {
    const anglesDeg = bearings.map((bearing) => {
      const { x, y, z } = this.direction(bearing.link, this.valuesOf(solution, bearing.link))
      return Math.acos(Math.min(1, x * bearing.x + y * bearing.y + z * bearing.z)) / RAD_PER_DEG
    })
    return quantile(anglesDeg, 0.5)
  }

  /** One Gauss–Newton step with robust weights. `usualError` is the median of `errors` on links that were not fitted. */
  improve(solution: Solution, bearings: Bearing[], usualError: number): Solution {
    const { faults, prior } = solution
    const kinds = ['clock', 'heading', 'tilt', 'tilt', 'drift', 'drift'] as const
    const isFree = kinds.map((kind) => faults.includes(kind))
    const solver = new DriftSolver(solution.unknowns.length, this.fixes)
    const errors = this.errors(solution, bearings)
    const slopes = [0, 1].map(() => kinds.map(() => 0))
    bearings.forEach((bearing, i) => {
      const { link } = bearing
      const values = this.valuesOf(solution, link)
      const here = this.direction(link, values)
      const offsets = [offAxis(bearing, 0, here), offAxis(bearing, 1, here)]
      const targets = [-offsets[0], -offsets[1]]
      values.forEach((value, k) => {
        values[k] = value + PROBE
        const probed = isFree[k] || value !== 0 ? this.direction(link, values) : null
        values[k] = value
        for (let axis = 0; axis < 2; axis++) {
          const slope = probed ? (offAxis(bearing, axis, probed) - offsets[axis]) / PROBE : 0
          targets[axis] += slope * value
          slopes[axis][k] = isFree[k] ? slope : 0
        }
      })
      const first = 1 + 3 * this.transmitters.indexOf(this.idOf(link))
      const columns = first > 0 ? [0, first, first + 1, first + 2] : [0]
      const weight = 1 / ((bearing.misfit + LEAST_MISFIT) * (usualError + errors[i] / OUTLIER))
      slopes.forEach((row, axis) =>
        solver.add(weight, columns, row.slice(0, columns.length), this.fixOfLink[link], row[4], row[5], targets[axis]),
      )
    })
    const priorSds = solution.unknowns.map((_, k) =>
      k === 0 ? PRIOR_SD.clock : k % 3 === 1 ? PRIOR_SD.heading : PRIOR_SD.tilt,
    )
    const { unknowns, errorsM } = solver.solve(priorSds, faults.includes('drift') ? this.tracks : [], prior)
    return { faults, unknowns, driftM: errorsM, prior }
  }

  private idOf(link: number): number {
    return this.survey.txIds?.index[link] ?? -1
  }

  /** What bears on one link: the clock's offset, the heading, the pitch and the roll, and the drift east and north. */
  private valuesOf({ unknowns, driftM }: Solution, link: number): number[] {
    const first = 1 + 3 * this.transmitters.indexOf(this.idOf(link))
    const fix = this.fixOfLink[link]
    const angles = first > 0 ? unknowns.slice(first, first + 3) : [0, 0, 0]
    return [unknowns[0], angles[0], angles[1], angles[2], driftM[2 * fix] ?? 0, driftM[2 * fix + 1] ?? 0]
  }

  private direction(link: number, values: number[]): PlatformDirection {
    const { pose } = this
    const { rx } = this.survey
    this.log.read(link, values[0], pose)
    const eastM = rx[3 * link] + values[4] - pose[0]
    const northM = rx[3 * link + 1] + values[5] - pose[1]
    const { x, y, z } = this.platform.set(
      eastM,
      northM,
      rx[3 * link + 2] - pose[2],
      pose[3] + values[1],
      pose[4],
      pose[5],
    )
    return this.array.set(x, y, z, 0, values[2], values[3])
  }
}
