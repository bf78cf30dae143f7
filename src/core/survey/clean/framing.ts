import { RAD_PER_DEG } from '../../common/math'
import { latLonText } from '../../world/frame'
import { createTangentPlane, originNear } from '../../world/frame-plane'
import type { Frame } from '../../world/types'
import { LIMITS, overLimit } from '../limits'
import { ImportQuestion } from '../question'
import { type Records, RX, TX } from '../rows/records'
import type { Setup } from '../rows/setup'
import { METRES_PER_DEGREE } from './strays'

/** The middle and the size of the kept links' ground, in the two coordinates of a `Spot`. */
function groundOf(records: Records, onEarth: boolean): { middle: number[]; sides: number[] } {
  const extent = records.extent()
  const low = [0, 1].map((axis) => Math.min(extent.low[TX + axis], extent.low[RX + axis]))
  const high = [0, 1].map((axis) => Math.max(extent.high[TX + axis], extent.high[RX + axis]))
  if (onEarth && high[1] - low[1] > 180) {
    // Across the antimeridian, longitudes of 0 … 360 have no jump.
    ;[low[1], high[1]] = [Infinity, -Infinity]
    for (const record of records.kept()) {
      for (const end of [TX, RX]) {
        const lonDeg = (records.get(record, end + 1) + 360) % 360
        low[1] = Math.min(low[1], lonDeg)
        high[1] = Math.max(high[1], lonDeg)
      }
    }
  }
  return {
    middle: [0, 1].map((axis) => (low[axis] + high[axis]) / 2),
    sides: [0, 1].map((axis) => high[axis] - low[axis]),
  }
}

function placesText(records: Records): string {
  const [first] = records.kept()
  const [tx, rx] = [TX, RX].map((end) =>
    latLonText({ latDeg: records.get(first, end), lonDeg: records.get(first, end + 1) }),
  )
  return `The first link runs from ${tx} to a UE at ${rx}. `
}

/** The frame for the kept links: on Earth, about the middle of their ground. Refuses an area that can't be right. */
export function chooseFrame(records: Records, setup: Setup): Frame {
  const { middle, sides } = groundOf(records, setup.onEarth === true)
  const sideM = setup.onEarth
    ? METRES_PER_DEGREE * Math.max(sides[0], sides[1] * Math.cos(middle[0] * RAD_PER_DEG))
    : Math.max(...sides)
  if (sideM > LIMITS.areaSideM) {
    const order = setup.onEarth && !setup.projected ? 'as LAT,LON,Z' : "as X,Y,Z in the file's own coordinates"
    const remedy = setup.options.site
      ? `Check that --tx is given ${order}.`
      : setup.coordinates.crs?.northingFirst
        ? 'If x is the northing, give --axes ne. Import far-apart areas one at a time.'
        : 'Check for swapped latitude and longitude, and import far-apart areas one at a time.'
    throw overLimit(
      `The surveyed area, ${Math.round(sideM / 1000)} km across,`,
      `${LIMITS.areaSideM / 1000} km`,
      (setup.onEarth ? placesText(records) : '') + remedy,
    )
  }
  if (setup.frame) return setup.frame
  if (!setup.onEarth) {
    if (sideM < 0.5 && sideM > 0 && Math.hypot(...middle) > 1 && Math.hypot(...middle) < 202) {
      throw new ImportQuestion('All positions lie within half a metre, so x and y may be degrees.', [
        { label: 'they are longitude and latitude', flag: '--crs EPSG:4326', patch: { crs: 'EPSG:4326' } },
      ])
    }
    return { kind: 'local' }
  }
  const origin = originNear(middle[0], middle[1])
  const { crs } = setup.coordinates
  if (crs && !crs.geographic && !setup.projected)
    setup.ledger.warn(`The UEs’ positions are latitude and longitude, so --crs ${crs.name} was not used for them.`)
  return setup.projected && crs
    ? { kind: 'projected', origin, crs: crs.name, definition: crs.definition }
    : { kind: 'geographic', origin }
}

/** Turns every kept record's latitudes and longitudes into the frame's metres. */
export function moveIntoFrame(records: Records, frame: Frame): void {
  if (frame.kind === 'local') return
  const plane = createTangentPlane(frame.origin)
  for (const record of records.kept()) {
    for (const end of [TX, RX]) {
      const { x, y } = plane.fromLatLon(records.get(record, end), records.get(record, end + 1))
      records.set(record, end, x)
      records.set(record, end + 1, y)
      if (!Number.isFinite(x)) records.drop(record, 'position on the other side of the Earth')
    }
  }
}
