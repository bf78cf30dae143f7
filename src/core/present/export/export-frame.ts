import { InputError } from '../../common/errors'
import type { Model } from '../../model/model'
import type { Frame } from '../../world/types'
import { placedFrame } from './layout'
import { type ExportRequest, FORMATS, needsOrigin } from './types'

/** The frame an export is placed by. Call it before the work, so that a missing origin costs no time. */
export function exportFrame(model: Model, { format, origin }: Pick<ExportRequest, 'format' | 'origin'>): Frame {
  const frame = placedFrame(model, origin)
  if (frame.kind !== 'local' || !needsOrigin(format)) return frame
  throw new InputError(
    `${FORMATS[format].label} needs a place on Earth, and this survey is in local metres. ` +
      'Give the latitude and longitude of its 0, 0 as the origin (--origin LAT,LON).',
  )
}
