import type { FittedSummary } from '../../api'
import { formatQuantity } from '../../ui/format'

/** A smaller gap than this is within the noise of one split. */
const NOTABLE_DB = 0.2

/** How a model does against the better of its two baselines. */
export function verdictOn({ method, validation }: Pick<FittedSummary, 'method' | 'validation'>): {
  tone: 'good' | 'info' | 'warning'
  text: string
} {
  const { knn, logDistance } = validation.baselines
  const rival = knn.rmseDb < logDistance.rmseDb ? 'the nearest measurements alone' : 'a plain distance law'
  const leadDb = Math.min(knn.rmseDb, logDistance.rmseDb) - validation.rmseDb
  const gap = formatQuantity(Math.abs(leadDb), 'dB')
  if (leadDb >= NOTABLE_DB) return { tone: 'good', text: `${gap} better than ${rival}.` }
  if (leadDb > -NOTABLE_DB) return { tone: 'info', text: `About as good as ${rival}.` }
  const remedy = method === 'auto' ? 'Measure more before relying on it.' : 'Try the automatic method.'
  return { tone: 'warning', text: `${gap} worse than ${rival}. ${remedy}` }
}
