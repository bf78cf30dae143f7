import { sharedArray } from '../../../common/arrays'
import { quantile } from '../../../common/math'
import { tracksOf } from '../../../survey/tracks'
import type { Survey } from '../../../survey/types'
import { wrapDeg } from '../../../world/frame-plane'

/** x, y and z, then yaw, pitch and roll in degrees. */
export const POSE_WIDTH = 6
/** A step of attitude larger than this is a turn on the spot, through which nothing is interpolated. */
const SUDDEN_DEG = 30
/** A gap of this many usual intervals is a break in the log. */
const BREAK_INTERVALS = 5

/** The transmitters' logged poses, to be read a little earlier or later than each link's own time. */
export class PoseLog {
  /** Whether any transmitter has a track along which it moves. */
  readonly moves: boolean
  /** A link for each distinct time of each track, and whether the next one follows on from it. */
  private readonly fixes: number[] = []
  private readonly continues: boolean[] = []
  private readonly fixOfLink: Int32Array
  private readonly next = new Float64Array(POSE_WIDTH)

  constructor(private readonly survey: Survey) {
    const { fixes, continues } = this
    const { tx } = survey
    this.fixOfLink = new Int32Array(survey.count).fill(-1)
    for (const track of tracksOf(survey, 'tx')) {
      const first = fixes.length
      for (const link of track) {
        if (fixes.length === first || this.timeS(link) > this.timeS(fixes[fixes.length - 1])) fixes.push(link)
        this.fixOfLink[link] = fixes.length - 1
      }
      const gapsS = fixes.slice(first + 1).map((link, i) => this.timeS(link) - this.timeS(fixes[first + i]))
      const usualS = quantile(gapsS, 0.5)
      for (const gapS of [...gapsS, Infinity]) continues.push(gapS <= BREAK_INTERVALS * usualS)
    }
    const differs = (fix: number, axis: number): boolean => tx[3 * fixes[fix] + axis] !== tx[3 * fixes[fix + 1] + axis]
    this.moves = continues.some((follows, fix) => follows && (differs(fix, 0) || differs(fix, 1)))
  }

  /** Writes the pose `offsetS` after a link's time. At a track's ends it stays. */
  read(link: number, offsetS: number, out: Float64Array): void {
    const { fixes, continues, next } = this
    let fix = this.fixOfLink[link]
    if (fix < 0 || offsetS === 0) return this.writeLogged(link, out)
    const timeS = this.timeS(link) + offsetS
    while (continues[fix] && this.timeS(fixes[fix + 1]) <= timeS) fix++
    while (continues[fix - 1] && this.timeS(fixes[fix]) > timeS) fix--
    this.writeLogged(fixes[fix], out)
    const share = continues[fix]
      ? (timeS - this.timeS(fixes[fix])) / (this.timeS(fixes[fix + 1]) - this.timeS(fixes[fix]))
      : 0
    if (share <= 0) return
    this.writeLogged(fixes[fix + 1], next)
    for (let k = 0; k < POSE_WIDTH; k++) {
      const step = k < 3 ? next[k] - out[k] : wrapDeg(next[k] - out[k])
      out[k] += step * (k >= 3 && Math.abs(step) > SUDDEN_DEG ? Math.round(share) : share)
    }
  }

  /** The survey with every pose read `offsetS` later. */
  shifted(offsetS: number): Survey {
    const { survey } = this
    const tx = sharedArray(Float64Array, 3 * survey.count)
    const [yawDeg, pitchDeg, rollDeg] = [0, 1, 2].map(() => sharedArray(Float32Array, survey.count))
    const pose = new Float64Array(POSE_WIDTH)
    for (let link = 0; link < survey.count; link++) {
      this.read(link, offsetS, pose)
      for (let axis = 0; axis < 3; axis++) tx[3 * link + axis] = pose[axis]
      yawDeg[link] = pose[3]
      pitchDeg[link] = pose[4]
      rollDeg[link] = pose[5]
    }
    return { ...survey, tx, yawDeg, pitchDeg, rollDeg }
  }

  private timeS(link: number): number {
    return (this.survey.timeMs?.[link] ?? NaN) / 1000
  }

  private writeLogged(link: number, out: Float64Array): void {
    const { tx, yawDeg, pitchDeg, rollDeg } = this.survey
    for (let axis = 0; axis < 3; axis++) out[axis] = tx[3 * link + axis]
    out[3] = yawDeg?.[link] ?? 0
    out[4] = pitchDeg?.[link] ?? 0
    out[5] = rollDeg?.[link] ?? 0
  }
}
