import { z } from 'zod'
import { allRows, indicesWhere, thinRows } from '../../common/arrays'
import { defineKernel, type WorkContext } from '../../common/context'
import { clamp, mean } from '../../common/math'
import { carrierKey, type Network, siteOfLinks } from '../../radio/sites'
import type { Survey } from '../../survey/types'
import { rangeM, takeLinks } from '../../world/links'
import type { Links } from '../../world/types'
import { PATCH_WIDTH, type SiteCovariance, siteCovarianceSchema, writePatch } from '../auto/site-maps/covariance'
import { createMapReader, siteMapSchema } from '../auto/site-maps/site-map'
import { type CeilingsTask, mapUnderCeilings } from '../auto/site-maps/under-ceilings'
import { type Predictions, signalsDbm } from '../predictions'
import { splitIntoPatches } from '../split-readings'
import { type CellReadings, countHandovers } from './handovers'
import { linkPowersDbm } from './readings'
import type { StuckDevice } from './stuck'

/**
 * A log of serving cells shows each only where it was the strongest, so a model of its readings is too strong everywhere
 * else. A cell's map is the correction: 0 where it served, and elsewhere enough to put it under the cell that did.
 */
export const shortfallsSchema = z.object({
  handovers: z.int(),
  covariance: siteCovarianceSchema,
  /** One for each site. Null where it was never heard, or has its frequency to itself. */
  maps: z.array(siteMapSchema.nullable()),
})
export type Shortfalls = z.infer<typeof shortfallsSchema>

export const shortfallKernel = defineKernel('shortfall', mapUnderCeilings)

/** The log is averaged over so many patches. A cell's map costs the cube of those that it takes. */
const PATCHES = { eachCell: 20, least: 400, most: 3000 }
const TAKEN = { own: 60, near: 120, far: 40 }
/** A phone keeps its cell until another is this much stronger, give or take fading and the time it takes to react. */
const HYSTERESIS = { meanDb: 3, sdDb: 4 }

/** Most of what is missed is a sector's back and sides, and the rest is shadows. Distances go by the cells' size. */
const covarianceFor = (usualRangeM: number): SiteCovariance => ({
  ...{ shared: 30, sharedM: usualRangeM / 2, directional: 60, directionalM: 4 * usualRangeM, directionalRad: 0.5 },
  ...{ nugget: 2, overhead: 3, cell: 1e-3, handset: 1e-3, ownM: usualRangeM, fading: 1 },
})

/** Of that covariance: from a model that is right already to one that is 10 dB out. */
const SCALES = [0.01, 0.1, 1]

/** Each link's receiver as its site sees it, in rows of `PATCH`. */
function viewOf({ count, tx, rx }: Links): Float32Array {
  const offsetsM = rx.map((value, i) => value - tx[i])
  const patches = new Float32Array(count * PATCH_WIDTH)
  for (let link = 0; link < count; link++) writePatch(patches, link * PATCH_WIDTH, offsetsM.subarray(3 * link), -1, -1)
  return patches
}

interface ServedPatch {
  site: number
  centre: number[]
  dbm: number
}

const thinned = <Item>(items: Item[], most: number): Item[] =>
  Array.from(thinRows(allRows(items.length), most), (i) => items[i])

/** A cell's own patches, then its rivals': all those that border on it, and a few from everywhere else. */
function patchesAbout(site: number, onCarrier: ServedPatch[]): ServedPatch[] {
  const own = thinned(
    onCarrier.filter((patch) => patch.site === site),
    TAKEN.own,
  )
  const gapM = ([x, y, z]: number[]): number =>
    Math.min(...own.map(({ centre }) => Math.hypot(centre[0] - x, centre[1] - y, centre[2] - z)))
  const rivals = onCarrier
    .filter((patch) => patch.site !== site)
    .map((patch) => ({ patch, gapM: gapM(patch.centre) }))
    .sort((a, b) => a.gapM - b.gapM)
    .map(({ patch }) => patch)
  return [...own, ...rivals.slice(0, TAKEN.near), ...thinned(rivals.slice(TAKEN.near), TAKEN.far)]
}

type CheckedNetwork = Network & { stuck: StuckDevice[] }

/** The links on which a device that works heard a known cell. */
function cellReadingsOf(survey: Survey, network: CheckedNetwork): CellReadings {
  const [siteOf, powersDbm] = [siteOfLinks(network, survey), linkPowersDbm(survey)]
  const isStuck = (link: number): boolean =>
    network.stuck.some(({ end, name }) => {
      const ids = survey[`${end}Ids`]
      return ids?.names[ids.index[link]] === name
    })
  const rows = indicesWhere(
    survey.count,
    (link) => siteOf[link] >= 0 && !Number.isNaN(powersDbm[link]) && !isStuck(link),
  )
  return { rows, siteOf, powersDbm, carriers: network.sites.map((site) => carrierKey(site, survey.radio.frequencyGhz)) }
}

/** Null unless the survey is a log of serving cells. `predict` is the model of its readings. */
export async function learnShortfalls(
  survey: Survey,
  network: CheckedNetwork,
  predict: (links: Links) => Promise<Predictions>,
  context: WorkContext,
): Promise<Shortfalls | null> {
  // A phone names its cell, and logs no path's gain.
  if (network.end !== 'tx' || !survey.txIds || survey.fromGain) return null
  const readings = cellReadingsOf(survey, network)
  const handovers = countHandovers(survey, readings)
  if (handovers === 0) return null

  const { rows, siteOf, powersDbm, carriers } = readings
  const rowsOf = network.sites.map((): number[] => [])
  for (const link of rows) rowsOf[siteOf[link]].push(link)
  const heard = rowsOf.filter(({ length }) => length > 0)
  const most = clamp(PATCHES.eachCell * heard.length, PATCHES.least, PATCHES.most)
  const served = splitIntoPatches({ spots: survey.rx, dbm: powersDbm }, heard, most).map(
    ({ rows: [link], centre, dbm }): ServedPatch => ({ site: siteOf[link], centre, dbm }),
  )
  const covariance = covarianceFor(mean(heard.map((own) => mean(own.map((link) => rangeM(survey, link))))))
  const cells = heard
    .map(([link]) => {
      const site = siteOf[link]
      const onCarrier = served.filter((patch) => carriers[patch.site] === carriers[site])
      return { site, link, patches: patchesAbout(site, onCarrier) }
    })
    .filter(({ site, patches }) => patches.some((patch) => patch.site !== site))

  // From each cell, as it stood and faced on one of its own links, to each of its patches.
  const like = cells.flatMap(({ link, patches }) => patches.map(() => link))
  const links = { ...takeLinks(survey, like), rxIds: null }
  links.rx.set(cells.flatMap(({ patches }) => patches.flatMap(({ centre }) => centre)))
  const [modelDbm, views] = [signalsDbm(await predict(links)), viewOf(links)]
  let end = 0
  const tasks = cells.map(({ site, patches }): CeilingsTask => {
    const start = end
    end += patches.length
    const ceilingsDb = Float32Array.from(patches, (patch, i) =>
      patch.site === site ? NaN : patch.dbm + HYSTERESIS.meanDb - modelDbm[start + i],
    )
    const ownViews = views.slice(start * PATCH_WIDTH, end * PATCH_WIDTH)
    return { covariance, patches: ownViews, ceilingsDb, slackDb: HYSTERESIS.sdDb, scales: SCALES }
  })
  const mapOf = new Map((await context.map(shortfallKernel, tasks)).map((map, i) => [cells[i].site, map]))
  return { handovers, covariance, maps: network.sites.map((_, site) => mapOf.get(site) ?? null) }
}

/**
 * Takes each cell's shortfall off its signal, and off the outcomes that decide coverage. RSRP and gain stay what a phone
 * would log where that cell serves it.
 */
export function createShortfallTaker(
  { covariance, maps }: Shortfalls,
  network: Network,
): (predicted: Predictions, links: Links) => Predictions {
  const read = createMapReader(covariance)
  return (predicted, links) => {
    const views = viewOf(links)
    const shortfallDb = Float32Array.from(siteOfLinks(network, links), (site, link) => {
      const map = maps[site]
      return map ? Math.max(0, -read(map, views.subarray(link * PATCH_WIDTH))) : 0
    })
    const lowered = (valuesDbm: Float32Array): Float32Array => valuesDbm.map((dbm, link) => dbm - shortfallDb[link])
    return {
      ...predicted,
      shortfallDb,
      signalDbm: lowered(signalsDbm(predicted)),
      losRsrpDbm: lowered(predicted.losRsrpDbm),
      nlosRsrpDbm: lowered(predicted.nlosRsrpDbm),
    }
  }
}

/**
 * Gives the strongest of some links its shortfall back, in place. They are those of all of a frequency's cells to one spot.
 * Each may well not serve there, but one of them does, and a serving cell's power is what the log measured.
 */
export function restoreServer(predicted: Predictions, links: number[]): void {
  const { signalDbm, shortfallDb, losRsrpDbm, nlosRsrpDbm } = predicted
  if (!signalDbm || !shortfallDb) return
  const server = links.reduce((best, link) => (signalDbm[link] > signalDbm[best] ? link : best))
  for (const valuesDbm of [signalDbm, losRsrpDbm, nlosRsrpDbm]) valuesDbm[server] += shortfallDb[server]
}
