import type { Predictions } from '../../learn/predictions'
import { type CsvCell, rounded } from './csv'

const DECIMALS = 4

type Columns = Record<string, (predictions: Predictions, link: number) => number | string>

const COLUMNS: Columns = {
  p_los: ({ pLos }, link) => pLos[link],
  gain_db: ({ gainDb }, link) => gainDb[link],
  gain_sd_db: ({ gainSdDb }, link) => gainSdDb[link],
  rsrp_dbm: ({ rsrpDbm }, link) => rsrpDbm[link],
  best_beam: ({ bestBeam }, link) => (bestBeam[link] < 0 ? NaN : bestBeam[link]),
  evidence: ({ evidence }, link) => evidence[link],
}

/** The file may be handed on without the warning that came with it. */
const DRAFT_MARK: Columns = { calibrated: () => 'false' }

function sweepColumns(sweep: number): Columns {
  const columns: Columns = {}
  for (let k = 0; k < sweep; k++) {
    columns[`beam_${k + 1}`] = ({ sweepBeam }, link) => sweepBeam[link * sweep + k]
    columns[`rsrp_${k + 1}`] = ({ sweepRsrpDbm }, link) => sweepRsrpDbm[link * sweep + k]
  }
  return columns
}

const signalColumn = ({ signalDbm }: Predictions): Columns =>
  signalDbm ? { signal_dbm: (_, link) => signalDbm[link] } : {}

interface PairRows {
  header: string[]
  rows: string[][]
  /** −1 where a row has no usable position. */
  linkOfRow: Int32Array
}

export interface Table {
  header: string[]
  rows: Iterable<CsvCell[]>
}

/** The input's rows in their order, with predictions. A prediction takes the place of a column of the same name. */
export function predictionTable(
  pairs: PairRows,
  predictions: Predictions,
  sweep = 0,
  isDraft = false,
): Table & { replaced: string[] } {
  const columns: Columns = {
    ...COLUMNS,
    ...sweepColumns(sweep),
    ...signalColumn(predictions),
    ...(isDraft && DRAFT_MARK),
  }
  const nameOf = (title: string): string => title.trim().toLowerCase()
  const isPredicted = (title: string): boolean => Object.hasOwn(columns, nameOf(title))
  const kept = pairs.header.map((title) => (isPredicted(title) ? nameOf(title) : title))
  const header = [...kept, ...Object.keys(columns).filter((name) => !kept.includes(name))]
  const readers = header.map((title) => (isPredicted(title) ? columns[title] : null))

  function* rows(): Generator<CsvCell[]> {
    for (const [index, row] of pairs.rows.entries()) {
      const link = pairs.linkOfRow[index]
      yield readers.map((read, column) => {
        if (!read) return row[column] ?? ''
        const value = link < 0 ? null : read(predictions, link)
        return typeof value === 'number' ? rounded(value, DECIMALS) : value
      })
    }
  }

  return { header, rows: rows(), replaced: pairs.header.filter(isPredicted) }
}
