import { createRng, type Rng } from '../common/random'
import type { Bounds, Building, Frame, Terrain } from '../world/types'
import type { Scenario } from './scenario'
import { streamSeed } from './streams'

/** Where a simulation takes place. Every building has a height. */
export interface City {
  frame: Frame
  /** The ground that relays and UEs are spread over. */
  bounds: Bounds
  buildings: Building[]
  /** What they stand on. Without it, the ground is flat. */
  terrain?: Terrain | null
}

/** Rayleigh, given that it lies between the scenario's limits; by the inverse of its distribution function. */
function drawHeightM({ heightModeM, minHeightM, maxHeightM }: Scenario, rng: Rng): number {
  const twiceModeSquared = 2 * heightModeM ** 2
  const shareInRange = -Math.expm1((minHeightM ** 2 - maxHeightM ** 2) / twiceModeSquared)
  return Math.sqrt(minHeightM ** 2 - twiceModeSquared * Math.log1p(-shareInRange * rng.uniform()))
}

function drawOutline(scenario: Scenario, lotX: number, lotY: number, rng: Rng): number[] {
  const rotated = scenario.layout === 'rotated'
  const shift = (): number => (rotated ? scenario.shiftM * (2 * rng.uniform() - 1) : 0)
  const side = (): number =>
    rotated ? scenario.minSideM + (scenario.maxSideM - scenario.minSideM) * rng.uniform() : scenario.buildingWidthM
  const [x, y, widthM, depthM] = [lotX + shift(), lotY + shift(), side(), side()]
  const angle = rotated ? Math.PI * rng.uniform() : 0
  return [0, 1, 2, 3].flatMap((corner) => {
    const across = (corner === 1 || corner === 2 ? 0.5 : -0.5) * widthM
    const along = (corner >= 2 ? 0.5 : -0.5) * depthM
    return [
      x + across * Math.cos(angle) - along * Math.sin(angle),
      y + across * Math.sin(angle) + along * Math.cos(angle),
    ]
  })
}

/** The scenario's own city (paper section IV-A): as many lots as fit, centred in the area. */
export function generateCity(scenario: Scenario): City {
  const { areaM, originLatDeg: latDeg, originLonDeg: lonDeg } = scenario
  const pitchM = scenario.buildingWidthM + scenario.streetWidthM
  const lots = Math.floor(areaM / pitchM)
  const lotCentre = (index: number): number => areaM / 2 + (index - (lots - 1) / 2) * pitchM
  const buildings = Array.from({ length: lots * lots }, (_, lot) => {
    const rng = createRng(streamSeed(scenario.seed, 'city', lot))
    const heightM = drawHeightM(scenario, rng)
    return { rings: [drawOutline(scenario, lotCentre(lot % lots), lotCentre(Math.floor(lot / lots)), rng)], heightM }
  })
  return {
    frame: latDeg === null || lonDeg === null ? { kind: 'local' } : { kind: 'geographic', origin: { latDeg, lonDeg } },
    bounds: { minX: 0, minY: 0, maxX: areaM, maxY: areaM },
    buildings,
  }
}
