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

export interface Predictions extends ChannelPredictions {
  /** The best beam's power. */
  rsrpDbm: Float32Array
  /** −1 without an antenna. */
  bestBeam: Int16Array
}
