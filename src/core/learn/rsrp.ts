import { powerToDb, rankLargest } from '../common/math'
import { type BeamPattern, patternOf } from '../radio/beams'
import { noiseFloorMw, noiseLiftDb } from '../radio/noise'
import { PlatformDirection } from '../radio/orientation'
import type { RadioSetup } from '../radio/types'
import type { Links } from '../world/types'
import type { ChannelPredictions, Predictions } from './predictions'

/** Says what the beams add to one link's gain after another. */
export interface BeamPredictor {
  /** After `read`. */
  readonly bestBeam: number
  /** The strongest beam's gain under each outcome. */
  readonly losGainDb: number
  readonly nlosGainDb: number
  /** Every beam's level, to any offset. It may be left stale unless `wantsLevels`. */
  readonly levelsDb: Float64Array
  read(links: Links, link: number, pLos: number, wantsLevels: boolean): void
}

/** The paper's beams: those of a lone direct path, whether or not it is blocked. */
export class DirectBeams implements BeamPredictor {
  bestBeam = -1
  losGainDb = NaN
  nlosGainDb = NaN
  readonly levelsDb: Float64Array
  private readonly direction = new PlatformDirection()

  constructor(private readonly pattern: BeamPattern) {
    this.levelsDb = new Float64Array(pattern.beamCount)
  }

  read(links: Links, link: number, _pLos: number, wantsLevels: boolean): void {
    const { pattern, direction, levelsDb } = this
    const { beam, gain } = pattern.best(direction.along(links, link))
    this.bestBeam = beam
    this.losGainDb = this.nlosGainDb = powerToDb(gain)
    if (!wantsLevels) return
    pattern.gains(direction, levelsDb)
    for (let each = 0; each < levelsDb.length; each++) levelsDb[each] = powerToDb(Math.max(1e-6, levelsDb[each] / gain))
    // Where two beams tie, rounding must not put the other first.
    levelsDb[beam] = 1e-9
  }
}

export function directBeamsOf(radio: RadioSetup): DirectBeams | null {
  const pattern = patternOf(radio)
  return pattern && new DirectBeams(pattern)
}

/** Adds received powers to a channel, with the `sweep` best beams of each link. That is at most the antenna's count. */
export function withPowers(
  channel: ChannelPredictions,
  links: Links,
  radio: RadioSetup,
  beams: BeamPredictor | null,
  sweep: number,
): Predictions {
  const powerOf = (gainsDb: Float32Array): Float32Array => gainsDb.map((gainDb) => gainDb + (radio.txPowerDbm ?? 0))
  const out: Predictions = {
    ...channel,
    rsrpDbm: powerOf(channel.gainDb),
    losRsrpDbm: powerOf(channel.losGainDb),
    nlosRsrpDbm: powerOf(channel.nlosGainDb),
    bestBeam: new Int16Array(links.count).fill(-1),
    sweepBeam: new Int16Array(links.count * sweep).fill(-1),
    sweepRsrpDbm: new Float32Array(links.count * sweep).fill(NaN),
  }
  const noiseMw = noiseFloorMw(radio)
  const ranked = new Int16Array(sweep)
  for (let link = 0; beams && link < links.count; link++) {
    const pLos = channel.pLos[link]
    beams.read(links, link, pLos, sweep > 0)
    out.bestBeam[link] = beams.bestBeam
    const losDb = beams.losGainDb + noiseLiftDb(out.losRsrpDbm[link] + beams.losGainDb, noiseMw)
    const nlosDb = beams.nlosGainDb + noiseLiftDb(out.nlosRsrpDbm[link] + beams.nlosGainDb, noiseMw)
    out.losRsrpDbm[link] += losDb
    out.nlosRsrpDbm[link] += nlosDb
    out.rsrpDbm[link] += nlosDb + pLos * (losDb - nlosDb)
    if (sweep === 0) continue
    rankLargest(beams.levelsDb, ranked)
    out.sweepBeam.set(ranked, link * sweep)
    for (let k = 0; k < sweep; k++)
      out.sweepRsrpDbm[link * sweep + k] = out.rsrpDbm[link] + beams.levelsDb[ranked[k]] - beams.levelsDb[ranked[0]]
  }
  return out
}
