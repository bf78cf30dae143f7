import { z } from 'zod'
import { sharedColumn } from '../../../common/arrays'
import { clamp, mean } from '../../../common/math'
import { pathLossLawSchema } from '../../../radio/schema'
import type { PathLossLaw } from '../../../radio/types'
import type { Links } from '../../../world/types'
import { departureDb, fitLaw } from '../evidence/censored-law'
import { type Classes, lessOffsets, UNHEARD_ROUNDS } from '../evidence/classes'
import { devicesSchema, fitDevices, linkDevices, NO_DEVICES } from '../evidence/devices'
import type { LinkObservations } from '../evidence/observations'

export const lawsSchema = z.object({
  los: pathLossLawSchema,
  nlos: pathLossLawSchema,
  txDevices: devicesSchema,
  rxDevices: devicesSchema,
})
export type Laws = z.infer<typeof lawsSchema>

/** Each link's measured gain or, where nothing was heard, what it is expected to have been. */
export function expectedGainsDb(
  laws: Laws,
  links: Links,
  observations: LinkObservations,
  pLos: Float32Array,
): Float32Array {
  const deviceDb = linkDevices(laws, links).gainDb
  const levelled = lessOffsets(observations, deviceDb)
  const gainDb = (law: PathLossLaw, link: number): number =>
    law.betaDb - law.alpha * levelled.logRangeDb[link] + departureDb(law, levelled, link)
  return sharedColumn(
    links.count,
    (link) => pLos[link] * gainDb(laws.los, link) + (1 - pLos[link]) * gainDb(laws.nlos, link) + deviceDb[link],
  )
}

const BLOCKED_WEIGHT = 0.1
/** From a street that guides waves to one whose ground cancels them. */
const DIRECT_ALPHA = { least: 1.6, most: 2.75 }

/**
 * Beside a mast, range and direction go together, and a learned array's roll-off would pass for a steep law. Direct
 * paths have none, so the law is held to their exponents and the later stages take the rest.
 */
function asDirect(law: PathLossLaw, { logRangeDb }: LinkObservations): PathLossLaw {
  const alpha = clamp(law.alpha, DIRECT_ALPHA.least, DIRECT_ALPHA.most)
  const pivotDb = mean(logRangeDb)
  const variance = mean(logRangeDb.map((db) => (db - pivotDb) ** 2))
  const sigmaDb = Math.sqrt(law.sigmaDb ** 2 + (alpha - law.alpha) ** 2 * variance)
  return { alpha, betaDb: law.betaDb + (alpha - law.alpha) * pivotDb, sigmaDb }
}

/** Whether the beams show every link to be a direct path. */
export const allDirect = ({
  only,
  observations,
}: Pick<Classes, 'only'> & { observations: LinkObservations }): boolean =>
  only === 'los' && observations.mismatch !== null

/** The laws and devices under labels that the map has sharpened, each fitted in turn to what the others leave. */
export function refitLaws(
  links: Links,
  observations: LinkObservations,
  pLos: Float32Array,
  only: Classes['only'],
  offsetDb: Float32Array,
  areDirect: boolean,
): Laws {
  const lawsFor = (levelled: LinkObservations): Pick<Laws, 'los' | 'nlos'> => {
    const free = fitLaw(levelled, (link) => (only ? 1 : pLos[link]))
    const los = areDirect ? asDirect(free, levelled) : free
    return { los, nlos: only ? los : fitLaw(levelled, (link) => 1 - pLos[link]) }
  }
  const laws: Laws = { ...lawsFor(lessOffsets(observations, offsetDb)), txDevices: NO_DEVICES, rxDevices: NO_DEVICES }
  // What blocked links lose is owed to their streets, so where beams tell the clear ones, those calibrate a device.
  const weights = observations.mismatch && !only ? pLos.map((p) => p + (1 - p) * BLOCKED_WEIGHT) : undefined
  // Until unheard links have shown the whole of an offset, what is missing of it would pass for a slope.
  const offsetRounds = observations.gainDb.includes(NaN) ? UNHEARD_ROUNDS : 0
  const namedEnds = (['rx', 'tx'] as const).filter((end) => links[`${end}Ids`])
  for (let round = 0; namedEnds.length > 0 && round < offsetRounds + 3; round++) {
    for (const end of namedEnds) {
      // What an unheard link is expected to have been depends on both of its devices, as they stand.
      const bothDb = linkDevices(laws, links).gainDb
      const otherDb = linkDevices({ ...laws, [`${end}Devices`]: NO_DEVICES }, links).gainDb
      const levelled = lessOffsets(observations, bothDb)
      const residualDb = pLos.map((p, link) => {
        const leftDb = p * departureDb(laws.los, levelled, link) + (1 - p) * departureDb(laws.nlos, levelled, link)
        return leftDb + bothDb[link] - otherDb[link]
      })
      laws[`${end}Devices`] = fitDevices(links[`${end}Ids`], observations.logRangeDb, residualDb, {
        leastLinks: 1,
        slopes: !weights && round >= offsetRounds,
        weights,
      })
    }
    Object.assign(laws, lawsFor(lessOffsets(observations, linkDevices(laws, links).gainDb)))
  }
  return laws
}
