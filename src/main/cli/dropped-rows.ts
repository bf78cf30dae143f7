import type { ImportAccount } from '../../core/survey/types'
import { formatCount } from './format'

export const droppedByReason = ({ dropped }: ImportAccount): Record<string, number> =>
  Object.fromEntries(dropped.map(({ reason, count }) => [reason, count]))

/** One warning if any row was left out, for commands that don't print the whole account. */
export function droppedWarnings({ dropped, rowsRead, rowsKept }: ImportAccount): string[] {
  if (dropped.length === 0) return []
  const reasons = dropped.map(({ reason, count }) => `${reason}: ${formatCount(count)}`).join('; ')
  const share = `${formatCount(rowsRead - rowsKept)} of ${formatCount(rowsRead)} rows`
  return [`${share} were left out (${reasons}). "beamscape inspect" gives their row numbers.`]
}
