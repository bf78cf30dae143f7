import { scaleStops } from '../../../core/present/export/palette'
import { type ColourScale } from '../../../core/plan/maps/scale'
import { captionOf } from '../../../core/plan/maps/layers'
import { formatNumber } from '../../ui/format'

/** A colour bar, ready to draw. */
export interface ColourKey {
  caption: string
  /** CSS colours, evenly spaced from `low` to `high`. */
  stops: string[]
  low: string
  high: string
}

export function keyOf({ scale, ...quantity }: { label: string; unit: string; scale: ColourScale }): ColourKey {
  const [low, high] = [scale.min, scale.max].map((value) => formatNumber(value, Number.isInteger(value) ? 0 : 2))
  const stops = scaleStops(scale, scale.palette === 'categories' ? scale.max - scale.min + 1 : 64)
  return { caption: captionOf(quantity), stops, low, high }
}
