import { alignLinks } from '../../radio/alignment'
import { patternOf } from '../../radio/beams'
import type { RadioSetup } from '../../radio/types'
import { onTerrain } from '../../world/terrain'
import type { BodyLoss, Predictions, Predictor } from '../predictions'
import { type BeamPredictor, directBeamsOf, withPowers } from '../rsrp'
import type { BeamMap } from './beams/beam-map'
import { MappedBeams } from './beams/predict'
import { createStrongestBlend } from './beams/strongest'
import { blendByCase } from './blend'
import { createEstimator } from './estimate'
import type { AutoModel } from './model'

export function beamsOf(radio: RadioSetup, beamMap: BeamMap | null): BeamPredictor | null {
  const pattern = beamMap && patternOf(radio)
  return beamMap && pattern ? new MappedBeams(beamMap, pattern) : directBeamsOf(radio)
}

/** Body loss is no property of a place, so it leaves the gain alone and widens a measurement's spread about it. */
export function withBodyLoss(predictions: Predictions, bodyLoss: BodyLoss | null): Predictions {
  if (!bodyLoss) return predictions
  const variance = bodyLoss.share * bodyLoss.depthDb ** 2
  return { ...predictions, gainSdDb: predictions.gainSdDb.map((sdDb) => Math.sqrt(sdDb * sdDb + variance)), bodyLoss }
}

export function createAutoPredictor(model: AutoModel): Predictor {
  const { channel, coverage, radio, corrections } = model
  const estimate = createEstimator({ ...channel, coverage })
  const beams = beamsOf(radio, channel.beamMap)
  const withNeighbours = model.strongest && createStrongestBlend(model.strongest)
  return (logged, sweep = 0) => {
    const links = alignLinks(onTerrain(logged, channel.terrain), corrections.alignments)
    const estimated = estimate(links)
    const predictions = withPowers(blendByCase(estimated, model), links, radio, beams, sweep)
    return withBodyLoss(withNeighbours?.(links, estimated.site, predictions) ?? predictions, corrections.bodyLoss)
  }
}
