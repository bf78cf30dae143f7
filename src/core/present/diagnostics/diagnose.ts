import { indicesWhere, takeRows } from '../../common/arrays'
import type { HeldOut, ModelBase } from '../../learn/types'
import { rangeM } from '../../world/links'
import { onTerrain } from '../../world/terrain'
import type { Links, Terrain } from '../../world/types'
import { errorStats } from '../../learn/validate/score'
import { histogramByClass, roundEdges, thinnedScatter } from './bins'
import { plotPatterns } from './patterns'
import { CLASS_LABELS, classOf, LINK_CLASSES, type Diagnostics, type ErrorGroup } from './types'

const RANGE_GROUPS = 5

function rangeLabel(fromM: number | undefined, toM: number | undefined): string {
  if (fromM === undefined) return toM === undefined ? 'All ranges' : `< ${toM} m`
  return toM === undefined ? `≥ ${fromM} m` : `${fromM}–${toM} m`
}

function errorGroup(label: string, rows: Int32Array, heldOut: HeldOut, measuredDb: Float32Array): ErrorGroup {
  const score = (predictedDb: Float32Array): ErrorGroup['model'] =>
    errorStats(takeRows(predictedDb, rows), takeRows(measuredDb, rows))
  return {
    label,
    model: score(heldOut.predictedDb),
    knn: score(heldOut.knnDb),
    logDistance: score(heldOut.logDistanceDb),
  }
}

/** Boils a model and the survey it was fitted to down to what its plots and tables show. */
export function diagnose(
  { labels, validation, radio }: Pick<ModelBase, 'labels' | 'validation' | 'radio'>,
  measured: Links,
  terrain: Terrain | null = null,
): Diagnostics {
  const survey = onTerrain(measured, terrain)
  const { heldOut } = validation
  const measuredDb = takeRows(labels.gainDb, heldOut.link)
  const rangesM = Float64Array.from(heldOut.link, (link) => rangeM(survey, link))
  const edgesM = roundEdges(rangesM, RANGE_GROUPS)
  const group = (label: string, test: (row: number) => boolean): ErrorGroup[] =>
    [errorGroup(label, indicesWhere(measuredDb.length, test), heldOut, measuredDb)].filter(({ model }) => model.links)

  return {
    beamRatio: labels.omegaDb && histogramByClass(labels.omegaDb, labels.pLos),
    patterns: radio.learned ? plotPatterns(radio.learned) : null,
    gainByRange: thinnedScatter(labels.pLos, (link) => [rangeM(survey, link), labels.gainDb[link]]),
    predictedByMeasured: thinnedScatter(heldOut.pLos, (row) => [measuredDb[row], heldOut.predictedDb[row]]),
    errorByClass: LINK_CLASSES.flatMap((name) =>
      group(`Predicted ${CLASS_LABELS[name]}`, (row) => classOf(heldOut.pLos[row]) === name),
    ),
    errorByRange: [undefined, ...edgesM].flatMap((fromM, i) => {
      const toM = edgesM.at(i)
      return group(rangeLabel(fromM, toM), (row) => rangesM[row] >= (fromM ?? 0) && rangesM[row] < (toM ?? Infinity))
    }),
  }
}
