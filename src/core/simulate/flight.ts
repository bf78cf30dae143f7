import { InputError } from '../common/errors'
import { clamp, RAD_PER_DEG } from '../common/math'
import { Airspace, CLEARANCE_M } from './airspace'
import type { City } from './city'
import type { Pose } from './positions'
import type { Scenario } from './scenario'
import { Track } from './track'

/** The UAV's true pose, so many seconds after the first sample. */
export type Flight = (timeS: number) => Pose

/** A turn starts this far before its corner, and so cuts it by less than the clearance. */
const TURN_M = 1.5 * CLEARANCE_M
const CLIMB_MPS = 1
const FINEST_STEP_M = 4
const MOST_STEPS_ACROSS = 500
/** Multiples of the golden ratio spread evenly, so each round's passes fall between the earlier ones. */
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2

/** The open nodes of endless sweeps: east–west passes, then north–south ones, each begun where the last ended. */
function* lawnmower({ columns, rows, open }: Airspace, stepsPerPass: number): Generator<number> {
  const sizes = [columns, rows]
  const backwards = [false, false]
  const nth = (axis: number, i: number): number => (backwards[axis] ? sizes[axis] - 1 - i : i)
  for (let sweep = 0; ; sweep++) {
    const [along, across] = [sweep % 2, 1 - (sweep % 2)]
    const shift = (0.5 + GOLDEN_SHARE * Math.floor(sweep / 2)) % 1
    const first = Math.floor(shift * Math.min(stepsPerPass, sizes[across]))
    for (let pass = first; pass < sizes[across]; pass += stepsPerPass) {
      for (let i = 0; i < sizes[along]; i++) {
        const node = along === 0 ? nth(1, pass) * columns + nth(0, i) : nth(1, i) * columns + nth(0, pass)
        if (open[node]) yield node
      }
      backwards[along] = !backwards[along]
    }
    backwards[across] = !backwards[across]
  }
}

function planTrack({ relayHeightM, passSpacingM }: Scenario, city: City, lengthM: number): Track {
  const { minX, minY, maxX, maxY } = city.bounds
  const roughStepM = Math.max(FINEST_STEP_M, Math.max(maxX - minX, maxY - minY) / MOST_STEPS_ACROSS)
  const stepsPerPass = Math.ceil(passSpacingM / roughStepM)
  const airspace = new Airspace(city, relayHeightM, passSpacingM / stepsPerPass)
  if (airspace.open.indexOf(1) === airspace.open.lastIndexOf(1))
    throw new InputError(`There is no room to fly at a height of ${relayHeightM} m. Raise it, or choose a larger area.`)

  const nodes = lawnmower(airspace, stepsPerPass)
  let here: number = nodes.next().value
  const start = airspace.positionOf(here)
  const track = new Track(start.x, start.y)
  while (track.lengthM < lengthM) {
    for (const corner of airspace.wayBetween(here, nodes.next().value)) {
      const { x, y } = airspace.positionOf(corner)
      track.lineTo(x, y)
      here = corner
    }
  }
  return track
}

/** A lawnmower pattern over the city that lasts until `endS`, and goes round whatever is too tall to fly over. */
export function planFlight(scenario: Scenario, city: City, endS: number): Flight {
  const { flightSpeedMps, relayHeightM, relayHeightSpanM: spanM, leanDeg } = scenario
  const track = planTrack(scenario, city, flightSpeedMps * endS + TURN_M)
  return (timeS) => {
    const { x, y, dx, dy, ddx, ddy } = track.at(flightSpeedMps * timeS, TURN_M)
    const heading = Math.atan2(dx, dy)
    // 1 in the middle of a right-angled turn to the right.
    const rightward = Math.SQRT2 * TURN_M * (ddx * Math.cos(heading) - ddy * Math.sin(heading))
    return {
      x,
      y,
      z: relayHeightM + (spanM > 0 ? spanM * Math.sin((CLIMB_MPS * timeS) / spanM) ** 2 : 0),
      yawDeg: (heading / RAD_PER_DEG + 360) % 360,
      pitchDeg: -leanDeg * Math.hypot(dx, dy),
      rollDeg: leanDeg * clamp(rightward, -1, 1),
    }
  }
}
