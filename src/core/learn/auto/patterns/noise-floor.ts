import { dbToPower, mean, powerToDb, quantile } from '../../../common/math'
import type { BeamReports } from './amplitudes'

const LEAST_LINKS = 20
/** A floor must leave no more than this share of the misfit that there is without one. */
const MOST_MISFIT_LEFT = 0.75

/**
 * The level that weak beams stay at while the strongest varies. A link's weak beams are fitted as a floor plus a fixed
 * share of its strongest beam. Null where side lobes alone explain them as well.
 */
export function findNoiseFloorDbm({ powerDbm, beamCount }: BeamReports, rows: Int32Array): number | null {
  const links = Array.from(rows).flatMap((link) => {
    const beams = powerDbm.subarray(link * beamCount, (link + 1) * beamCount).filter((dbm) => !Number.isNaN(dbm))
    return beams.length < 2 ? [] : [{ weakDbm: quantile(beams, 0.25), peakMw: dbToPower(Math.max(...beams)) }]
  })
  if (links.length < LEAST_LINKS) return null
  const misfitDb = (floorDbm: number): number => {
    const floorMw = dbToPower(floorDbm)
    const shares = links.map(({ weakDbm, peakMw }) => (dbToPower(weakDbm) - floorMw) / peakMw)
    const share = Math.max(0, quantile(shares, 0.5))
    return mean(links.map(({ weakDbm, peakMw }) => Math.abs(weakDbm - powerToDb(floorMw + share * peakMw))))
  }
  // Nothing reads much under a floor, so it is sought around the lowest readings.
  const lowestDbm = quantile(
    links.map(({ weakDbm }) => weakDbm),
    0.05,
  )
  const best = [0.5, 0.25, 0, -0.1, -0.25, -0.5, -1, -2, -3]
    .map((stepDb) => ({ floorDbm: lowestDbm + stepDb, misfitDb: misfitDb(lowestDbm + stepDb) }))
    .reduce((a, b) => (b.misfitDb < a.misfitDb ? b : a))
  return best.misfitDb < MOST_MISFIT_LEFT * misfitDb(-Infinity) ? best.floorDbm : null
}
