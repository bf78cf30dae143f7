import type { PaperModel } from './model'
import { VoxelPath } from './blockage/voxels'
import { rangeM } from '../../world/links'
import type { Links } from '../../world/types'
import { meanGainDb } from '../../radio/law'
import type { ChannelPredictions, ChannelPredictor } from '../predictions'

type Laws = Pick<PaperModel, 'los' | 'nlos' | 'reliability'>

/** A voxel with this many updates counts as half covered. */
const HALF_EVIDENCE_UPDATES = 2

/** The channel of links that eq. (35) has called LOS (1 in `clear`) or not. The gain is that class's law, as published. */
export function channelOfAnswers(
  { los, nlos, reliability }: Laws,
  links: Links,
  clear: Uint8Array,
): Omit<ChannelPredictions, 'evidence'> {
  const column = (): Float32Array => new Float32Array(links.count)
  const channel = {
    ...{ pLos: column(), gainDb: column(), gainSdDb: column(), losGainDb: column(), nlosGainDb: column() },
    ...{ losSdDb: column().fill(los.sigmaDb), nlosSdDb: column().fill(nlos.sigmaDb) },
  }
  for (let link = 0; link < links.count; link++) {
    const { pLos, sdDb } = clear[link] ? reliability.clear : reliability.blocked
    const range = rangeM(links, link)
    channel.losGainDb[link] = meanGainDb(los, range)
    channel.nlosGainDb[link] = meanGainDb(nlos, range)
    channel.gainDb[link] = clear[link] ? channel.losGainDb[link] : channel.nlosGainDb[link]
    channel.pLos[link] = pLos
    channel.gainSdDb[link] = sdDb
  }
  return channel
}

/** Paper section III-C. Space outside the map has the initial probability, like any that no link reached: it blocks. */
export function createPaperPredictor(model: Laws & Pick<PaperModel, 'blockage'>): ChannelPredictor {
  const { logOdds, updates } = model.blockage
  const path = new VoxelPath(model.blockage)
  return (links) => {
    const clear = new Uint8Array(links.count)
    const evidence = new Float32Array(links.count)
    for (let link = 0; link < links.count; link++) {
      const crossed = path.follow(links, link)
      let blocked = crossed === 0 || path.enter[crossed] - path.enter[0] < 1 - 1e-9
      let covered = 0
      for (let i = 0; i < crossed; i++) {
        // A column's probability never rises with height, so the ray's lowest voxel there holds its maximum.
        const voxel = path.lowestVoxel(i)
        if (logOdds[voxel] > 0) blocked = true
        covered += ((path.enter[i + 1] - path.enter[i]) * updates[voxel]) / (updates[voxel] + HALF_EVIDENCE_UPDATES)
      }
      clear[link] = blocked ? 0 : 1
      evidence[link] = covered
    }
    return { ...channelOfAnswers(model, links, clear), evidence }
  }
}
