import { defineKernel } from '../common/context'
import { logit, sigmoid } from '../common/math'
import type { Links } from '../geo/types'
import type { Fold } from '../validate/split'
import { INITIAL_LOG_ODDS, UpdateCounter, type Rates } from './updates'
import { voxelCount, VoxelPath, type VoxelGrid } from './voxels'

/** How much of a LOS update one NLOS update undoes, in log-odds. 0 is μ = 0.5, which ignores NLOS links. */
const NLOS_WEIGHTS = [0, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1]

/** One, two or six LOS links clear an untouched voxel. At most 31 pairs: each has a bit of a mask. */
export const RATES: Rates[] = [0.1, 0.42, 0.48].flatMap((muLos) =>
  NLOS_WEIGHTS.map((weight) => ({ muLos, muNlos: sigmoid(-weight * logit(muLos)) })),
)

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
