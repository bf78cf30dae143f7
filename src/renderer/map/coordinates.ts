import { RAD_PER_DEG } from '../../core/common/math'
import { createFrameTransform, type FrameTransform } from '../../core/world/frame'
import type { Frame } from '../../core/world/types'
import { formatNumber } from '../ui/format'
import type { Spot } from './viewport'

interface Axis {
  label: string
  unit: string
  digits: number
  step: number
  min?: number
  max?: number
}

const LENGTH = { digits: 1, step: 1 }
const DEGREES = { unit: '°', digits: 6, step: 1e-5 }

/** A survey's own two coordinates. A projected CRS may be in feet, so its axes claim no unit. */
export const AXES: Record<Frame['kind'], [Axis, Axis]> = {
  local: [
    { label: 'x (east)', unit: 'm', ...LENGTH },
    { label: 'y (north)', unit: 'm', ...LENGTH },
  ],
  geographic: [
    { label: 'Latitude', min: -90, max: 90, ...DEGREES },
    { label: 'Longitude', min: -180, max: 180, ...DEGREES },
  ],
  projected: [
    { label: 'Easting', unit: '', ...LENGTH },
    { label: 'Northing', unit: '', ...LENGTH },
  ],
}

const transforms = new WeakMap<Frame, FrameTransform>()

/** Cached, because the read-out converts at every move of the pointer. */
export function transformOf(frame: Frame): FrameTransform {
  const transform = transforms.get(frame) ?? createFrameTransform(frame)
  transforms.set(frame, transform)
  return transform
}

/** From true north, in whole degrees. */
export const bearingText = (from: Spot, to: Spot): string =>
  `${(Math.round(Math.atan2(to.x - from.x, to.y - from.y) / RAD_PER_DEG) + 360) % 360}°`

export function formatSpot(frame: Frame, { x, y }: Spot): string {
  const [a, b] = transformOf(frame).toOwn(x, y)
  if (frame.kind === 'local') return `x ${formatNumber(a, 1)} m   y ${formatNumber(b, 1)} m`
  if (frame.kind === 'projected') return `E ${formatNumber(a, 1)}   N ${formatNumber(b, 1)}`
  return `${formatNumber(Math.abs(a), 6)}° ${a < 0 ? 'S' : 'N'}   ${formatNumber(Math.abs(b), 6)}° ${b < 0 ? 'W' : 'E'}`
}
