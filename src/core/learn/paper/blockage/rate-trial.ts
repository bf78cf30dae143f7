import { defineKernel } from '../../../common/context'
import { logit } from '../../../common/math'
import type { Links } from '../../../world/types'
import type { Fold } from '../../validate/split'
import { INITIAL_LOG_ODDS, UpdateCounter, type Rates } from './updates'
import { voxelCount, VoxelPath, type VoxelGrid } from './voxels'

/** One LOS link clears an untouched voxel at any of these, as the paper intends. */
const LOS_RATES = [0.05, 0.15, 0.3]
/** 0.5 ignores NLOS links. A clear voxel lies under hundreds of them, so most useful rates are barely above it. */
const NLOS_RATES = [0.5, 0.5002, 0.5005, 0.5015, 0.505, 0.515, 0.55, 0.65, 0.8]

/** At most 31 pairs: each has a bit of a mask. */
export const RATES: Rates[] = LOS_RATES.flatMap((muLos) => NLOS_RATES.map((muNlos) => ({ muLos, muNlos })))

const PER_LOS = Float64Array.from(RATES, ({ muLos }) => logit(muLos))
const PER_NLOS = Float64Array.from(RATES, ({ muNlos }) => logit(muNlos))
const NOT_YET_KNOWN = -1

function ratesThatBlock(losUpdates: number, nlosUpdates: number): number {
  let mask = 0
  for (let bit = 0; bit < PER_LOS.length; bit++) {
    if (INITIAL_LOG_ODDS + losUpdates * PER_LOS[bit] + nlosUpdates * PER_NLOS[bit] > 0) mask |= 1 << bit
  }
  return mask
}

interface RateTrial extends Fold {
  links: Links
  /** The LOS responsibility of each training link. */
  pLos: Float64Array
  voxels: VoxelGrid
  /** Falling, so that each threshold's map is the last one's plus some links. */
  lambdas: number[]
}

/** For each λ and test link, a mask of the `RATES` under which eq. (35) calls the link blocked. */
export const rateTrialKernel = defineKernel(
  'rate-trial',
  ({ links, train, test, pLos, voxels, lambdas }: RateTrial) => {
    const counter = new UpdateCounter(voxels)
    const path = new VoxelPath(voxels)
    const voxelMasks = new Int32Array(voxelCount(voxels))
    return lambdas.map((lambda, index): Int32Array => {
      counter.add(links, train, pLos, lambda, lambdas[index - 1])
      const { los, nlos } = counter.count()
      voxelMasks.fill(NOT_YET_KNOWN)
      return test.map((link) => {
        let mask = 0
        for (let i = path.follow(links, link) - 1; i >= 0; i--) {
          const voxel = path.lowestVoxel(i)
          if (voxelMasks[voxel] === NOT_YET_KNOWN) voxelMasks[voxel] = ratesThatBlock(los[voxel], nlos[voxel])
          mask |= voxelMasks[voxel]
        }
        return mask
      })
    })
  },
)
