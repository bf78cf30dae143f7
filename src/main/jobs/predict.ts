import { partOf } from '../../core/common/context'
import { csvChunks } from '../../core/present/export/csv'
import { predictionTable } from '../../core/present/export/prediction-table'
import type { Model } from '../../core/model/model'
import { predictLinks } from '../../core/model/predictor'
import type { ImportOptions } from '../../core/survey/options'
import { type InputFile, readPairs } from '../import/read-survey'
import { defineJob } from '../pool/job'

interface PredictInput {
  model: Model
  files: InputFile[]
  options: ImportOptions
  /** CSV text in pieces, or an object for each row. */
  form: 'csv' | 'records'
}

export const predictJob = defineJob('predict', async ({ model, files, options, form }: PredictInput, context) => {
  context.progress(0, 'Reading the positions')
  const pairs = await readPairs(files, model.frame, options)
  const predictions = await predictLinks(model, pairs.links, partOf(context, 0.2, 0.9))
  const { header, rows } = predictionTable(pairs, predictions)
  const recordOf = (row: unknown[]): object => Object.fromEntries(row.map((cell, column) => [header[column], cell]))
  return {
    rows: pairs.rows.length,
    links: pairs.links.count,
    csv: form === 'csv' ? [...csvChunks(header, rows)] : [],
    predictions: form === 'records' ? Array.from(rows, recordOf) : undefined,
    warnings: pairs.warnings,
  }
})
