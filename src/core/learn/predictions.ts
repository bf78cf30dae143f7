import { joinColumns } from '../common/arrays'
import type { Links } from '../world/types'

/** What a method says of each link's channel. */
export interface ChannelPredictions {
  pLos: Float32Array
  /** The expected gain. */
  gainDb: Float32Array
  /** The spread of a new measurement about `gainDb`. */
  gainSdDb: Float32Array
  /** 0 where nothing was measured along the path, 1 where it is well covered. */
  evidence: Float32Array
  /** The two outcomes that `gainDb` weighs, each with the spread of a measurement given that outcome. */
  losGainDb: Float32Array
  losSdDb: Float32Array
  nlosGainDb: Float32Array
  nlosSdDb: Float32Array
}

/** A model made ready for queries. Build it once and ask many times. */
export type ChannelPredictor = (links: Links) => ChannelPredictions

/** A loss that comes and goes wherever the UE is, as when its user's body is in the way. */
export interface BodyLoss {
  /** Of the time. */
  share: number
  depthDb: number
}

/** The power that arrives, whether or not it would be logged. Only some models give it: see `hasOwnSignal`. */
export interface Signal {
  signalDbm: Float32Array
  /** Absent where the outcomes are the signal's own, and so give its spread. */
  signalSdDb: Float32Array
}

export interface Predictions extends ChannelPredictions, Partial<Signal> {
  /** The strongest beam's power, and what it is under each outcome. */
  rsrpDbm: Float32Array
  losRsrpDbm: Float32Array
  nlosRsrpDbm: Float32Array
  /** −1 without an antenna. */
  bestBeam: Int16Array
  /** As many for each link as were asked for: the beams to try, best first, and their powers. */
  sweepBeam: Int16Array
  sweepRsrpDbm: Float32Array
  /** What was taken off the signal, since a log of serving cells shows a cell only where it is strong. */
  shortfallDb?: Float32Array
  /** It is in `gainSdDb`, but in no gain or power, and not in the outcomes' spreads. */
  bodyLoss?: BodyLoss
}

/** `sweep` asks for that many of each link's best beams, up to the antenna's count. */
export type Predictor = (links: Links, sweep?: number) => Predictions

/** One or more parts, end to end. */
export function joinPredictions(parts: Predictions[]): Predictions {
  const columns = parts.map(({ bodyLoss: _, ...rest }) => rest as Required<typeof rest>)
  return { ...joinColumns(columns), ...(parts[0].bodyLoss && { bodyLoss: parts[0].bodyLoss }) }
}

/** The spread of a measurement that is LOS with probability `pLos`. */
export const mixtureSdDb = (pLos: number, gapDb: number, losSdDb: number, nlosSdDb: number): number =>
  Math.sqrt(pLos * losSdDb ** 2 + (1 - pLos) * nlosSdDb ** 2 + pLos * (1 - pLos) * gapDb ** 2)

/** What sites are ranked by and thresholds apply to: the signal, which for most models is the RSRP. */
export const signalsDbm = ({ signalDbm, rsrpDbm }: Predictions): Float32Array => signalDbm ?? rsrpDbm
