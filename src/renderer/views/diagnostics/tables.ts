import type { ErrorGroup } from '../../../core/present/diagnostics/types'
import type { ErrorStats } from '../../../core/learn/types'
import { formatNumber } from '../../ui'
import type { TableRow } from '../common/DataTable.vue'

export const STATS_COLUMNS = ['Links', 'Mean error [dB]', 'SD [dB]', 'RMSE [dB]']

export const statsCells = ({ links, meanErrorDb, sdDb, rmseDb }: ErrorStats): string[] => [
  formatNumber(links),
  ...[meanErrorDb, sdDb, rmseDb].map((valueDb) => formatNumber(valueDb, 1)),
]

export const GROUP_COLUMNS = ['Held-out links', ...STATS_COLUMNS, 'kNN RMSE [dB]', 'Log-distance RMSE [dB]']

/** The lowest of the three RMSEs is stressed. */
export function groupRow({ label, model, knn, logDistance }: ErrorGroup): TableRow {
  const rmsesDb = [model, knn, logDistance].map(({ rmseDb }) => rmseDb)
  return {
    heading: label,
    cells: [...statsCells(model), formatNumber(knn.rmseDb, 1), formatNumber(logDistance.rmseDb, 1)],
    best: STATS_COLUMNS.length - 1 + rmsesDb.indexOf(Math.min(...rmsesDb)),
  }
}
