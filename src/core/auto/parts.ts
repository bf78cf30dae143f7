import { sigmoid } from '../common/math'
import { GEOMETRY_WIDTH } from '../evidence/observations'
import { rangeM } from '../geo/links'
import type { Links } from '../geo/types'
import type { ChannelPredictions } from '../predict/types'
import { meanGainDb } from '../radio/law'
import { dot } from '../regress/linear'
import { predictTrees } from '../regress/trees'
import type { FieldReader } from '../residual/field'
import { TERMS } from '../residual/support'
import type { Calibration, Channel } from './channel'
import { GATE_WIDTH, gateDesign, linkDevices, lossDesign, type Traces } from './features'

/** Each stage's share of some links' predictions, kept apart so that calibration can weigh them. */
export interface Parts {
  gate: Float32Array
  /** The chance that the path is clear where it leaves the map. */
  pClearOutside: Float32Array
  /** The laws, with the devices. */
  losDb: Float32Array
  nlosDb: Float32Array
  losLossDb: Float32Array
  nlosLossDb: Float32Array
  /** Rows of `TERMS`. */
  fieldDb: Float32Array
  /** The plain law with its kriged residual: a whole second prediction. */
  plainDb: Float32Array
  /** The share of the variance that the field leaves. */
  varianceLeft: Float32Array
  evidence: Float32Array
}

/** The spread of a measurement that is LOS with probability `pLos`. */
const mixtureSdDb = (pLos: number, gapDb: number, losSdDb: number, nlosSdDb: number): number =>
  Math.sqrt(pLos * losSdDb ** 2 + (1 - pLos) * nlosSdDb ** 2 + pLos * (1 - pLos) * gapDb ** 2)

/** What the residual field's values are in units of. */
export const fieldScaleDb = ({ los, nlos }: Channel, pLos: number): number =>
  mixtureSdDb(pLos, 0, los.sigmaDb, nlos.sigmaDb)

export function pLosWithoutMap({ geometryGate }: Channel, { gate }: Traces, link: number): number {
  let logOdds = 0
  for (let k = 0; k < GEOMETRY_WIDTH; k++) logOdds += geometryGate[k] * gate[link * GATE_WIDTH + k]
  return sigmoid(logOdds)
}

export function plainGainsDb(
  plain: Pick<NonNullable<Channel['field']>, 'law' | 'txDevices' | 'rxDevices'>,
  links: Links,
): Float32Array {
  return linkDevices(plain, links).gainDb.map((deviceDb, link) => deviceDb + meanGainDb(plain.law, rangeM(links, link)))
}

export function predictParts(channel: Channel, reader: FieldReader | null, links: Links, traces: Traces): Parts {
  const { count } = links
  const column = (): Float32Array => new Float32Array(count)
  const parts: Parts = {
    gate: traces.gate,
    pClearOutside: column().fill(1),
    losDb: column(),
    nlosDb: column(),
    losLossDb: column(),
    nlosLossDb: column(),
    fieldDb: new Float32Array(count * TERMS),
    plainDb: channel.field ? plainGainsDb(channel.field, links) : column(),
    varianceLeft: column().fill(1),
    evidence: traces.evidence,
  }
  const devices = linkDevices(channel, links)
  const loss = channel.loss && { ...channel.loss, ...lossDesign(links, traces, devices, channel.ensemble) }
  const farDevices = channel.field?.layout.near === 'tx' ? devices.rx : devices.tx
  const gate = gateDesign(traces)
  for (let link = 0; link < count; link++) {
    const range = rangeM(links, link)
    parts.losDb[link] = meanGainDb(channel.los, range) + devices.gainDb[link]
    parts.nlosDb[link] = meanGainDb(channel.nlos, range) + devices.gainDb[link]
    // Ground off the map is unknown, not free: it is as likely to be clear as the survey's links of this geometry.
    if (traces.uncharted[link] > 1e-6)
      parts.pClearOutside[link] = pLosWithoutMap(channel, traces, link) ** traces.uncharted[link]
    if (loss) {
      parts.losLossDb[link] = predictTrees(loss.los, loss.values, link * loss.width)
      parts.nlosLossDb[link] = predictTrees(loss.nlos, loss.values, link * loss.width)
    }
    if (reader) {
      const pLos = sigmoid(dot(gate, link, channel.mapGate))
      reader.read(links, link, pLos, farDevices[link])
      for (let term = 0; term < TERMS; term++)
        parts.fieldDb[link * TERMS + term] = reader.terms[term] * fieldScaleDb(channel, pLos)
      parts.plainDb[link] += reader.plainDb
      parts.varianceLeft[link] = reader.varianceLeft
    }
  }
  return parts
}

export function combine(parts: Parts, calibration: Calibration): ChannelPredictions {
  const { lossWeight, fieldWeights, sdScale } = calibration
  const count = parts.losDb.length
  const column = (): Float32Array => new Float32Array(count)
  const out: ChannelPredictions = {
    pLos: column(),
    gainDb: column(),
    gainSdDb: column(),
    losGainDb: column(),
    losSdDb: column(),
    nlosGainDb: column(),
    nlosSdDb: column(),
    evidence: parts.evidence,
  }
  const gate = gateDesign(parts)
  const field = { values: parts.fieldDb, width: TERMS }
  for (let link = 0; link < count; link++) {
    const pLos = sigmoid(dot(gate, link, calibration.gate)) * parts.pClearOutside[link]
    const towardPlainDb = parts.plainDb[link] - pLos * parts.losDb[link] - (1 - pLos) * parts.nlosDb[link]
    const fieldDb = fieldWeights ? dot(field, link, fieldWeights) + fieldWeights[TERMS] * towardPlainDb : 0
    const losDb = parts.losDb[link] + lossWeight * parts.losLossDb[link] + fieldDb
    const nlosDb = parts.nlosDb[link] + lossWeight * parts.nlosLossDb[link] + fieldDb
    const left = fieldWeights ? Math.sqrt(parts.varianceLeft[link]) : 1
    out.pLos[link] = pLos
    out.losGainDb[link] = losDb
    out.nlosGainDb[link] = nlosDb
    out.losSdDb[link] = sdScale * left * calibration.losSdDb
    out.nlosSdDb[link] = sdScale * left * calibration.nlosSdDb
    out.gainDb[link] = pLos * losDb + (1 - pLos) * nlosDb
    out.gainSdDb[link] = mixtureSdDb(pLos, sdScale * left * (losDb - nlosDb), out.losSdDb[link], out.nlosSdDb[link])
  }
  return out
}
