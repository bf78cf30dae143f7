import { z } from 'zod'
import { indicesWhere, takeRows } from '../../../common/arrays'
import { defineKernel, type WorkContext } from '../../../common/context'
import type { Links } from '../../../world/types'
import { splitIntoPatches } from '../../split-readings'
import type { SurveyedSites } from '../../validate/sites'
import { type EndDevices, linkDevices } from '../evidence/devices'
import { expectedGainsDb, type Laws } from '../laws/refit-laws'
import type { MapLabels } from '../obstacles/stage'
import { residualStage } from '../residual/stage'
import { type TrainingSet, wantsSiteMaps, type WeightedStage } from '../stage'
import type { SiteLabels } from '../surveyed/stage'
import { PATCH, PATCH_WIDTH, type SiteCovariance, siteCovarianceSchema, writePatch } from './covariance'
import { createMapReader, fitSiteMap, siteMapSchema, type SitePatches } from './site-map'
import { tuneSiteCovariance } from './tune'

const stored = z.object({
  /** One for each surveyed site. Null unless those are masts. */
  siteMaps: z
    .object({ covariance: siteCovarianceSchema, maps: z.array(siteMapSchema) })
    .nullable()
    .default(null),
})
type Stored = z.infer<typeof stored>
const weights = z.object({ siteMapWeight: z.number().default(0) })
type Earlier = SiteLabels & MapLabels & Laws & { field: object | null }

const NAME = 'site-maps'
/** For a lone site. A map costs the cube of its patches, and several sites share that work. */
const MOST_PATCHES = 1500
/** More handsets than this are not told apart, since each needs patches of its own. */
const MOST_HANDSETS = 8

/** Each link as its site sees it. */
function viewFromSites(
  { end, positions }: SurveyedSites,
  devices: EndDevices,
  links: Links,
  sites: ArrayLike<number>,
): { offsetsM: Float64Array; cells: Int32Array; handsets: Int32Array } {
  const other = end === 'tx' ? 'rx' : 'tx'
  const { [end]: cells, [other]: handsets } = linkDevices(devices, links)
  return {
    offsetsM: links[other].map((value, i) => value - positions[3 * sites[Math.floor(i / 3)] + (i % 3)]),
    cells,
    handsets: devices[`${other}Devices`].names.length > MOST_HANDSETS ? handsets.fill(-1) : handsets,
  }
}

type PatchesTask = ReturnType<typeof viewFromSites> & { gainDb: Float32Array; most: number }

export const sitePatchesKernel = defineKernel('site-patches', (task: PatchesTask): SitePatches => {
  const { offsetsM, cells, handsets, gainDb, most } = task
  const groups = new Map<number, number[]>()
  cells.forEach((cell, link) => {
    const key = cell * (MOST_HANDSETS + 1) + handsets[link]
    if (!groups.get(key)?.push(link)) groups.set(key, [link])
  })
  // Ids that change from row to row would each take a patch, however many there are.
  const all = [...groups.values()]
  const largest = all.length > most ? all.sort((a, b) => b.length - a.length).slice(0, most) : all
  const split = splitIntoPatches({ spots: offsetsM, dbm: Float64Array.from(gainDb) }, largest, most)
  const patches = new Float32Array(split.length * PATCH_WIDTH)
  split.forEach(({ centre, rows: [link] }, i) =>
    writePatch(patches, i * PATCH_WIDTH, centre, cells[link], handsets[link]),
  )
  return {
    patches,
    gainDb: Float32Array.from(split, ({ dbm }) => dbm),
    links: Float32Array.from(split, ({ rows }) => rows.length),
  }
})
export const siteCovarianceKernel = defineKernel('site-covariance', tuneSiteCovariance)
export const siteMapKernel = defineKernel('site-map', fitSiteMap)

function patchesOf(set: TrainingSet & Earlier, most: number, context: WorkContext): Promise<SitePatches[]> {
  const { links, sites } = set
  const surveyed = set.surveyed as SurveyedSites
  const { offsetsM, cells, handsets } = viewFromSites(surveyed, set, links, sites)
  const gainDb = expectedGainsDb(set, links, set.observations, set.pLos)
  const tasks = surveyed.names.map((_, site): PatchesTask => {
    const rows = indicesWhere(links.count, (link) => sites[link] === site)
    const devices = { cells: takeRows(cells, rows), handsets: takeRows(handsets, rows) }
    return { offsetsM: takeRows(offsetsM, rows, 3), ...devices, gainDb: takeRows(gainDb, rows), most }
  })
  return context.map(sitePatchesKernel, tasks)
}

async function mapSites(covariance: SiteCovariance, sites: SitePatches[], context: WorkContext): Promise<Stored> {
  const tasks = sites.map((site) => ({ covariance, site }))
  return { siteMaps: { covariance, maps: await context.map(siteMapKernel, tasks) } }
}

/** Each mast's gain, kriged from all of its own links at once. Across a hole in the survey, near neighbours are too few. */
export const siteMapsStage: WeightedStage<Earlier, Stored, Stored, z.infer<typeof weights>> = {
  name: NAME,
  progress: { text: 'Mapping each site', share: 0.5 },
  stored,
  off: { siteMaps: null },
  weighting: {
    stored: weights,
    read: ({ siteMapWeight }) => (siteMapWeight === 0 ? null : [siteMapWeight]),
    write: (fitted) => ({ siteMapWeight: fitted?.[0] ?? 0 }),
    cost: 2,
    positive: true,
    isLocal: true,
    isPhysical: false,
    // That stage knows how the spread grows away from the measurements.
    needs: residualStage.name,
  },
  async fit(folds, input, context) {
    const { split, seed } = input
    if (!split.sites || !wantsSiteMaps(input) || folds.some(({ surveyed, field }) => !surveyed || !field)) {
      const none = { siteMaps: null }
      return { folds: folds.map(() => none), refit: async () => none }
    }
    const most = Math.round(MOST_PATCHES / Math.cbrt(split.sites.names.length))
    const [first, ...others] = await Promise.all(folds.map((fold) => patchesOf(fold, most, context)))
    // The first fold tunes the covariance for all.
    const [start] = await context.map(siteCovarianceKernel, [{ sites: first, seed, start: null }])
    return {
      folds: await Promise.all([first, ...others].map((sites) => mapSites(start, sites, context))),
      async refit(whole, refitting) {
        const sites = await patchesOf(whole, most, refitting)
        const [covariance] = await refitting.map(siteCovarianceKernel, [{ sites, seed, start }])
        return mapSites(covariance, sites, refitting)
      },
    }
  },
  predictor(channel: Stored & EndDevices & Pick<SiteLabels, 'surveyed'>) {
    const { siteMaps, surveyed } = channel
    if (!siteMaps || !surveyed) return () => undefined
    const { covariance, maps } = siteMaps
    const query = new Float32Array(PATCH_WIDTH)
    const read = createMapReader(covariance)
    return (links, { site, terms }) => {
      const { offsetsM, cells, handsets } = viewFromSites(surveyed, channel, links, site)
      const steepness = new Float32Array(links.count)
      const gainDb = site.map((each, link) => {
        if (each < 0) return NaN
        writePatch(query, 0, offsetsM.subarray(3 * link), cells[link], handsets[link])
        steepness[link] = Math.abs(query[PATCH.towardZ])
        return read(maps[each], query)
      })
      // Under a mast, a few steps lead from a side lobe to a null, or from the roof's shadow into the clear.
      terms.push({ stage: NAME, losDb: gainDb, nlosDb: gainDb, isGain: true, doubts: [steepness] })
    }
  },
  describe: ({ siteMaps }) => (siteMaps ? [{ label: 'Site maps', value: 'on' }] : []),
}
