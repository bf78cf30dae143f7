import type { WorkContext } from '../../common/context'
import { asFitted } from '../../model/corrected'
import type { FittedModel } from '../../model/model'
import { terrainOf } from '../../model/terrain'
import { pointAt, rangeM } from '../../world/links'
import { onTerrain } from '../../world/terrain'
import type { Links } from '../../world/types'
import { predictLinks } from '../../model/predictor'
import { CLASS_LABELS, classOf } from '../diagnostics/types'
import { csvChunks, rounded, type CsvCell } from './csv'
import { ownCoordinates } from './points'
import type { Notes } from './raster'
import { utf8 } from './text'

const COLUMNS = [
  'range_m',
  'measured_gain_db',
  'omega_db',
  'label',
  'label_p_los',
  'p_los',
  'predicted_gain_db',
  'gain_sd_db',
  'residual_db',
  'held_out_residual_db',
  'model',
]

/** Each link of the survey with its label and its residual (predicted minus measured), fitted and held out. */
export async function linksCsv(
  model: FittedModel,
  survey: Links,
  notes: Notes,
  context: WorkContext,
): Promise<Uint8Array> {
  const { labels } = model
  const fitted = asFitted(model, survey)
  const rays = onTerrain(survey, terrainOf(model))
  const moved = (['tx', 'rx'] as const).filter((end) => fitted[end] !== survey[end])
  const predicted = await predictLinks(model, fitted, context)
  const { heldOut } = model.validation
  const heldOutDb = new Float32Array(survey.count).fill(NaN)
  heldOut.link.forEach((link, i) => (heldOutDb[link] = heldOut.predictedDb[i]))
  const own = ownCoordinates(model.frame)
  const ids = Object.entries({ tx_id: survey.txIds, rx_id: survey.rxIds }).flatMap(([column, each]) =>
    each ? [{ column, ...each }] : [],
  )
  const figures = (...values: number[]): number[] => values.map((value) => rounded(value, 3))

  function* rows(): Generator<CsvCell[]> {
    for (let link = 0; link < survey.count; link++) {
      const [measuredDb, pLos, gainDb] = [labels.gainDb[link], labels.pLos[link], predicted.gainDb[link]]
      yield [
        ...own.of(pointAt(survey.tx, link)),
        ...own.of(pointAt(survey.rx, link)),
        ...ids.map(({ names, index }) => names[index[link]] ?? null),
        ...figures(rangeM(rays, link), measuredDb, labels.omegaDb?.[link] ?? NaN),
        CLASS_LABELS[classOf(pLos)],
        ...figures(pLos, predicted.pLos[link], gainDb, predicted.gainSdDb[link]),
        ...figures(gainDb - measuredDb, heldOutDb[link] - measuredDb),
        notes.model,
        ...moved.flatMap((end) => own.of(pointAt(fitted[end], link))),
      ]
    }
  }
  const header = [...own.header('tx_'), ...own.header('rx_'), ...ids.map(({ column }) => column), ...COLUMNS]
  header.push(...moved.flatMap((end) => own.header(`corrected_${end}_`)))
  return utf8(csvChunks(header, rows()))
}
