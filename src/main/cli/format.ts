export { countText as formatCount } from '../../core/common/text'

/** A figure with fixed decimals, or a dash where there is none. */
export function formatFixed(value: number | null, decimals = 2): string {
  if (value === null || !Number.isFinite(value)) return '-'
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '')
}

export const formatPercent = (share: number): string => `${formatFixed(100 * share, 1)} %`

/** Rows as aligned columns: the first to the left, and the others, being figures, to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  const align = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column])
  return rows.map((row) => row.map(align).join('   ').trimEnd()).join('\n')
}
