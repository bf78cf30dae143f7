import { partOf } from '../../core/common/context'
import { InputError } from '../../core/common/errors'
import { beamCountOf } from '../../core/radio/beams'
import { csvChunks } from '../../core/present/export/csv'
import { predictionTable } from '../../core/present/export/prediction-table'
import { offGroundWarnings } from '../../core/learn/draft/model'
import { alongRoutes, paceNotes } from '../../core/model/corrected'
import type { Model } from '../../core/model/model'
import { predictLinks } from '../../core/model/predictor'
import type { ImportOptions } from '../../core/survey/options'
import { type InputFile, readPairs } from '../import/read-survey'
import { type GivenTerrain, terrainSourceOf } from '../import/terrain-source'
import { defineJob } from '../pool/job'

interface PredictInput {
  model: Model
  files: InputFile[]
  options: ImportOptions
  terrains?: GivenTerrain[]
  /** CSV text in pieces, or an object for each row. */
  form: 'csv' | 'records'
  /** How many of each pair's best beams to add. */
  sweep?: number
}

export const predictJob = defineJob('predict', async (input: PredictInput, context) => {
  const { model, files, options, form, sweep = 0 } = input
  const beamCount = model.radio.antenna ? beamCountOf(model.radio.antenna) : 0
  if (sweep > beamCount) {
    throw new InputError(
      beamCount === 0
        ? 'The model has no antenna, so it has no beams to list. Leave out --beams.'
        : `The model has ${beamCount} beams. Give --beams ${beamCount} or fewer.`,
    )
  }
  context.progress(0, 'Reading the positions')
  const pairs = await readPairs(files, model.frame, options, terrainSourceOf(input.terrains), model.network)
  const links = alongRoutes(model, pairs.links)
  const predictions = await predictLinks(model, links, partOf(context, 0.2, 0.9), sweep)
  const { header, rows, replaced } = predictionTable(pairs, predictions, sweep, model.method === 'draft')
  const recordOf = (row: unknown[]): object => Object.fromEntries(row.map((cell, column) => [header[column], cell]))
  return {
    rows: pairs.rows.length,
    links: pairs.links.count,
    csv: form === 'csv' ? [...csvChunks(header, rows)] : [],
    predictions: form === 'records' ? Array.from(rows, recordOf) : undefined,
    warnings: [
      ...pairs.warnings,
      ...paceNotes(model, links !== pairs.links),
      ...(model.method === 'draft' ? offGroundWarnings(model, pairs.links) : []),
      ...(replaced.length > 0
        ? [`Predictions take the place of the file's ${replaced.join(', ')}. Rename a column to keep it.`]
        : []),
    ],
  }
})
