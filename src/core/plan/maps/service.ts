import { z } from 'zod'
import { dbToPower, powerToDb } from '../../common/math'

/** What SINR and throughput assume. The defaults are a busy 20 MHz LTE carrier. */
export const serviceSchema = z.object({
  bandwidthMhz: z.number().positive().max(10_000).default(20),
  /** RSRP is per resource element, so the noise is that of one subcarrier. */
  subcarrierKhz: z.number().positive().max(1e7).default(15),
  noiseFigureDb: z.number().min(0).max(50).default(9),
  /** The share of resource elements on which the other sites transmit. */
  load: z.number().min(0).max(1).default(1),
})
export type Service = z.infer<typeof serviceSchema>

const THERMAL_DBM_PER_HZ = -174

export const noiseDbm = ({ subcarrierKhz, noiseFigureDb }: Service): number =>
  THERMAL_DBM_PER_HZ + powerToDb(1000 * subcarrierKhz) + noiseFigureDb

/** The attenuated and truncated Shannon bound of 3GPP TR 36.942 A.2, for the downlink. */
const SHANNON = { share: 0.6, leastSinrDb: -10, mostBitsPerHz: 4.4 }

export const throughputMbps = (sinrDb: number, { bandwidthMhz }: Service): number =>
  sinrDb < SHANNON.leastSinrDb
    ? 0
    : bandwidthMhz * Math.min(SHANNON.mostBitsPerHz, SHANNON.share * Math.log2(1 + dbToPower(sinrDb)))

interface Setting {
  /** Of each site that is mapped. */
  carriers: string[]
  sitesTransmit: boolean
  hasBeams: boolean
  /** Whether several of the mapped sites were learned from their own readings. */
  areSurveyed: boolean
  /** Whether the fit found those readings to be of serving cells only, and allowed for it. */
  hasShortfalls: boolean
}

/** The assumptions in words, for the page, the terminal and exports. */
export function describeService(service: Service, setting: Setting): string {
  const { carriers, sitesTransmit, hasBeams, areSurveyed, hasShortfalls } = setting
  const { bandwidthMhz, subcarrierKhz, noiseFigureDb, load } = service
  const count = new Set(carriers).size
  const sharing =
    count > 1
      ? `the other mapped sites on the server’s frequency (${count} frequencies in all)`
      : 'all the other mapped sites, on one frequency'
  const ofServing = hasShortfalls
    ? ' The log has only serving cells, so the others’ power is inferred, not measured.'
    : ' If the log has only serving cells, the others are mapped too strong, and SINR too low.'
  const caveat = areSurveyed ? ofServing : ''
  const interference = !sitesTransmit
    ? 'No interference is counted, since the sites receive.'
    : carriers.length === count
      ? 'No two mapped sites share a frequency, so there is no interference.'
      : `Interference is from ${sharing}, at ${Math.round(100 * load)} % load${hasBeams ? ', each with its best beam on the pixel' : ''}.${caveat}`
  return (
    `${interference} Noise is ${noiseDbm(service).toFixed(1)} dBm in ${subcarrierKhz} kHz, with a ${noiseFigureDb} dB noise figure. ` +
    `Throughput is for one user with all of ${bandwidthMhz} MHz and one stream: ${SHANNON.share} of Shannon’s rate, ` +
    `up to ${SHANNON.mostBitsPerHz} bit/s/Hz, and none under ${SHANNON.leastSinrDb} dB.`
  )
}
