import { sigmoid } from '../common/math'
import { fitLaw, lowerTailMoments } from '../evidence/censored-law'
import { type Classes, lessOffsets } from '../evidence/classes'
import { fitDevices, NO_DEVICES } from '../evidence/devices'
import type { Observations } from '../evidence/observations'
import type { Links } from '../geo/types'
import type { PathLossLaw } from '../radio/types'
import { type Design, dot, fitLogistic } from '../regress/linear'
import type { Channel } from './channel'
import { linkDevices, PLAIN_GATE } from './features'

/** Each link's probability of LOS, given both the gate and its own measurement. */
export const labelLinks = (design: Design, gate: readonly number[], logOdds: Float32Array): Float32Array =>
  logOdds.map((own, link) => sigmoid(own + dot(design, link, gate)))

/** The gate that makes the measurements likeliest, by EM. With few links it stays near the samples' own word. */
export function fitGate(design: Design, logOdds: Float32Array): number[] {
  let gate = PLAIN_GATE
  for (let round = 0; round < 6; round++) {
    gate = fitLogistic(design, labelLinks(design, gate, logOdds), {
      ridge: 3,
      centre: PLAIN_GATE,
      start: gate,
      steps: 1,
    })
  }
  return gate
}

/** A link's gain less its class's law. For one that heard nothing, what that is expected to have been. */
export function departureDb(law: PathLossLaw, seen: Observations, link: number): number {
  const meanDb = law.betaDb - law.alpha * seen.logRangeDb[link]
  if (!Number.isNaN(seen.gainDb[link])) return seen.gainDb[link] - meanDb
  return law.sigmaDb * lowerTailMoments((seen.ceilingDb[link] - meanDb) / law.sigmaDb).mean
}

export type Laws = Pick<Channel, 'los' | 'nlos' | 'txDevices' | 'rxDevices'>

/** The laws and devices under labels that the map has sharpened, each fitted in turn to what the others leave. */
export function refitLaws(
  links: Links,
  seen: Observations,
  pLos: Float32Array,
  only: Classes['only'],
  offsetDb: Float32Array,
): Laws {
  const lawsFor = (levelled: Observations): Pick<Laws, 'los' | 'nlos'> => {
    const los = fitLaw(levelled, (link) => (only ? 1 : pLos[link]))
    return { los, nlos: only ? los : fitLaw(levelled, (link) => 1 - pLos[link]) }
  }
  const laws: Laws = { ...lawsFor(lessOffsets(seen, offsetDb)), txDevices: NO_DEVICES, rxDevices: NO_DEVICES }
  for (let round = 0; (links.txIds || links.rxIds) && round < 3; round++) {
    for (const end of ['rx', 'tx'] as const) {
      const others = lessOffsets(seen, linkDevices({ ...laws, [`${end}Devices`]: NO_DEVICES }, links).gainDb)
      const residualDb = pLos.map(
        (p, link) => p * departureDb(laws.los, others, link) + (1 - p) * departureDb(laws.nlos, others, link),
      )
      laws[`${end}Devices`] = fitDevices(links[`${end}Ids`], seen.logRangeDb, residualDb, {
        leastLinks: 1,
        slopes: true,
      })
    }
    Object.assign(laws, lawsFor(lessOffsets(seen, linkDevices(laws, links).gainDb)))
  }
  return laws
}
