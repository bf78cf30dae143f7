import { takeRows } from '../../../common/arrays'
import { mean } from '../../../common/math'
import { createRng, shuffledIndices } from '../../../common/random'
import { minimise } from '../../../common/regress/search'
import { PATCH_WIDTH, PatchCovariances, type SiteCovariance } from './covariance'
import { type SitePatches, whiten } from './site-map'

/** The likelihood is that of this many random samples of patches, each from one site, as if they were unrelated. */
const SAMPLES = { count: 6, patches: 250 }

/** Every site gives a sample before any gives two, and the larger come first. */
function drawSamples(sites: SitePatches[], seed: number): SitePatches[] {
  const rng = createRng(seed)
  return sites
    .flatMap(({ patches, gainDb, links }) => {
      const order = shuffledIndices(gainDb.length, rng)
      const parts = Math.ceil(order.length / SAMPLES.patches)
      return Array.from({ length: parts }, (_, part) => {
        const rows = order.filter((_, i) => i % parts === part)
        const sample = { patches: takeRows(patches, rows, PATCH_WIDTH), gainDb: takeRows(gainDb, rows) }
        return { part, ...sample, links: takeRows(links, rows) }
      })
    })
    .sort((a, b) => a.part - b.part || b.gainDb.length - a.gainDb.length)
    .slice(0, SAMPLES.count)
}

/** The RMS distance of some patches from their middle. */
function spreadOf({ patches }: SitePatches): number {
  const variances = [0, 1, 2].map((axis) => {
    const values = patches.filter((_, i) => i % PATCH_WIDTH === axis)
    const middle = mean(values)
    return mean(values.map((value) => (value - middle) ** 2))
  })
  return Math.sqrt(variances[0] + variances[1] + variances[2])
}

const startFor = (spreadM: number): SiteCovariance => ({
  ...{ shared: 40, sharedM: spreadM / 2, cell: 10, handset: 15, ownM: spreadM / 4 },
  ...{ directional: 20, directionalM: 4 * spreadM, directionalRad: 0.4, nugget: 1, fading: 16, overhead: 3 },
})

export interface SiteTuningTask {
  sites: SitePatches[]
  seed: number
  /** From a fold of the same survey, which needs only small steps more. */
  start: SiteCovariance | null
}

/** The covariance of greatest likelihood, with the errors' overall size left free. */
export function tuneSiteCovariance({ sites, seed, start }: SiteTuningTask): SiteCovariance {
  const samples = drawSamples(sites, seed)
  const count = samples.reduce((sum, { gainDb }) => sum + gainDb.length, 0)
  const covariances = new PatchCovariances()
  return minimise(start ?? startFor(1 + mean(samples.map(spreadOf))), start ? [2, 1.5] : [3, 3, 2], (trial) => {
    const sums = { squares: 1e-9, logVariances: 0 }
    for (const sample of samples) {
      const { factor, whitened } = whiten(trial, sample, covariances)
      whitened.forEach((score, i) => {
        sums.squares += score * score
        sums.logVariances += 2 * Math.log(factor[i * whitened.length + i])
      })
    }
    return Math.log(sums.squares) + sums.logVariances / count
  })
}
