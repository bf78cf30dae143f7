import { mean } from '../../../common/math'
import { indicesWhere, sharedArray, sharedColumn, singlePrecision, takeRows } from '../../../common/arrays'
import type { WorkContext } from '../../../common/context'
import { linkFeatures } from '../../../survey/link-features'
import { rangeM } from '../../../world/links'
import type { Links } from '../../../world/types'
import type { Design } from '../../../common/regress/linear'
import type { Survey } from '../../../survey/types'
import { type LinkFloors, signalOfDbm } from '../../censoring'
import { beamShapes, type BeamShapes } from './beam-shape'

/** What each link tells of its class, before any map. */
export interface LinkObservations {
  count: number
  /** Eq. (17). NaN where nothing was heard. */
  gainDb: Float32Array
  /** Where nothing was heard, the gain is under this. */
  ceilingDb: Float32Array
  /** 10·log10(range). */
  logRangeDb: Float32Array
  /** What the two positions alone say of the class: see `writeGeometry`. */
  geometry: Design
  /** `geometry`, then the beam evidence. Null without beams. */
  beams: Design | null
  omegaDb: Float32Array | null
  /** See `BeamShapes`. */
  mismatch: Float32Array | null
}

export const GEOMETRY_WIDTH = 3

/** A constant, the range's logarithm and the sine of the elevation. */
export function writeGeometry(links: Links, link: number, out: Float32Array, offset: number): void {
  const range = rangeM(links, link)
  out[offset] = 1
  out[offset + 1] = Math.log(range / 100)
  out[offset + 2] = Math.abs(links.tx[3 * link + 2] - links.rx[3 * link + 2]) / range
}

function designOf(links: Links, extras: ArrayLike<number>[]): Design {
  const width = GEOMETRY_WIDTH + extras.length
  const values = sharedArray(Float32Array, links.count * width)
  for (let link = 0; link < links.count; link++) {
    writeGeometry(links, link, values, link * width)
    for (let k = 0; k < extras.length; k++) values[link * width + GEOMETRY_WIDTH + k] = extras[k][link]
  }
  return { values, width }
}

/** Links this far above the sensitivity are weak, yet report the beams that hold most of their power. */
const WEAK_MARGIN_DB = { from: 5, to: 10 }

/**
 * The sensitivity cuts on the strongest beam, which holds less of a weak, scattered link's power than of a direct
 * path's. Links just above it show by how much, and that corrects the ceiling and the links with few beams left.
 */
function allowForScatter(gainDb: Float32Array, ceilingDb: Float32Array, { peakGainDb }: BeamShapes): void {
  const marginDb = peakGainDb.map((db, link) => db - ceilingDb[link])
  const weak = indicesWhere(
    gainDb.length,
    (link) => marginDb[link] > WEAK_MARGIN_DB.from && marginDb[link] < WEAK_MARGIN_DB.to,
  )
  if (weak.length < 30) return
  const scatterDb = mean(Float32Array.from(weak, (link) => gainDb[link] - peakGainDb[link]))
  for (let link = 0; link < gainDb.length; link++) {
    if (marginDb[link] <= WEAK_MARGIN_DB.from) gainDb[link] = peakGainDb[link] + scatterDb
    ceilingDb[link] += scatterDb
  }
}

export async function observe(survey: Survey, context: WorkContext): Promise<LinkObservations> {
  const [features, shapes] = await Promise.all([linkFeatures(survey, context), beamShapes(survey, context)])
  const omegaDb = features.omegaDb && singlePrecision(features.omegaDb)
  const gainDb = singlePrecision(features.gainDb)
  const ceilingDb = singlePrecision(features.ceilingDb ?? new Float64Array(survey.count).fill(Infinity))
  if (shapes && features.ceilingDb) allowForScatter(gainDb, ceilingDb, shapes)
  return {
    count: survey.count,
    gainDb,
    ceilingDb,
    logRangeDb: singlePrecision(features.logRangeDb),
    geometry: designOf(survey, []),
    // Real arrays are not ideal, so the paper's ω stays beside the pattern's fit and the data weighs them.
    beams:
      shapes &&
      omegaDb &&
      designOf(survey, [shapes.mismatch, shapes.amplitudeMismatch, omegaDb.map((db) => Math.max(db, -20) / 3)]),
    omegaDb,
    mismatch: shapes && shapes.mismatch,
  }
}

/** The signal's observations: a reading at its receiver's floor gives only a ceiling, and one above it loses the noise. */
export function censor(readings: LinkObservations, powerDbm: Float32Array, floors: LinkFloors): LinkObservations {
  const { count, gainDb, ceilingDb } = readings
  const isCensored = (link: number): boolean => powerDbm[link] < floors.limitDbm[link]
  const signalDb = sharedColumn(count, (link) => {
    const readingDbm = Math.max(powerDbm[link], floors.limitDbm[link])
    return gainDb[link] + signalOfDbm(floors, link, readingDbm) - powerDbm[link]
  })
  return {
    ...readings,
    gainDb: sharedColumn(count, (link) => (isCensored(link) ? NaN : signalDb[link])),
    ceilingDb: sharedColumn(count, (link) => (isCensored(link) ? signalDb[link] : ceilingDb[link])),
  }
}

export function takeObservations(all: LinkObservations, rows: Int32Array): LinkObservations {
  const design = ({ values, width }: Design): Design => ({ values: takeRows(values, rows, width), width })
  return {
    count: rows.length,
    gainDb: takeRows(all.gainDb, rows),
    ceilingDb: takeRows(all.ceilingDb, rows),
    logRangeDb: takeRows(all.logRangeDb, rows),
    geometry: design(all.geometry),
    beams: all.beams && design(all.beams),
    omegaDb: all.omegaDb && takeRows(all.omegaDb, rows),
    mismatch: all.mismatch && takeRows(all.mismatch, rows),
  }
}
