import { inlineContext } from '../src/core/common/context'
import { DEFAULT_FIT_SETTINGS } from '../src/core/learn/types'
import { fit } from '../src/core/model/fit'

/** A fit with the usual settings, on this thread. */
export const train = (survey, options = {}) =>
  fit(survey, { ...DEFAULT_FIT_SETTINGS, buildings: null, ...options }, inlineContext)

/** A slightly turned building about a point. */
export const block = (x, y, heightM) => ({
  rings: [[x - 12, y - 9, x + 9, y - 12, x + 12, y + 9, x - 9, y + 12]],
  heightM,
})

export const TWO_BLOCKS = {
  frame: { kind: 'local' },
  bounds: { minX: 0, minY: 0, maxX: 100, maxY: 100 },
  buildings: [block(30, 35, 18), block(70, 70, 26)],
}
