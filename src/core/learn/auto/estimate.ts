import { concatenate, takeRows } from '../../common/arrays'
import type { Links } from '../../world/types'
import { createSiteFinder, nameBySite } from '../validate/sites'
import type { Channel } from './channel'
import type { RayCoverage } from './obstacles/coverage'
import { GATE_WIDTH } from './obstacles/gate'
import type { Estimate } from './stage'
import { STAGES } from './stages'

/** Runs each stage's predictor in turn. Without `coverage`, the evidence is left at 0. */
export function createEstimator(channel: Channel & { coverage?: RayCoverage }): (links: Links) => Estimate {
  const predictors = STAGES.flatMap((stage) => stage.predictor?.(channel) ?? [])
  const { surveyed } = channel
  const sitesOf = createSiteFinder(surveyed)
  return (asked) => {
    const site = Float32Array.from(sitesOf(asked))
    const links = surveyed ? nameBySite(asked, surveyed, site) : asked
    const column = (): Float32Array => new Float32Array(links.count)
    const estimate = {
      site,
      gate: new Float32Array(links.count * GATE_WIDTH),
      pClearOutside: column().fill(1),
      evidence: column(),
      losDb: column(),
      nlosDb: column(),
      terms: [],
    }
    const traces = {}
    for (const predict of predictors) predict(links, estimate, traces)
    return estimate
  }
}

/** The same fields as `parts` have, each array made from the parts' own. */
export function mapColumns<Table>(parts: Table[], make: (columns: Float32Array[]) => Float32Array): Table {
  const [first] = parts
  if (first instanceof Float32Array) return make(parts as Float32Array[]) as Table
  if (typeof first !== 'object' || first === null) return first
  const fields = (Object.keys(first) as (keyof Table)[]).map((name) => {
    const values = parts.map((part) => part[name])
    return [name, mapColumns(values, make)]
  })
  return Array.isArray(first) ? (fields.map(([, value]) => value) as Table) : Object.fromEntries(fields)
}

export const joinEstimates = <Table extends Estimate>(parts: Table[]): Table => mapColumns(parts, concatenate)

export const takeEstimate = <Table extends Estimate>(all: Table, rows: Int32Array): Table =>
  mapColumns([all], ([values]) => takeRows(values, rows, values.length / all.losDb.length))
