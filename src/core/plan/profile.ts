import { InputError } from '../common/errors'
import type { Model } from '../model/model'
import type { HeightMap } from '../learn/types'
import { terrainOf } from '../model/terrain'
import { earthBulgeM } from '../world/earth'
import { groundHeightM, pointOnTerrain, profileSteps } from '../world/terrain'
import { createTraversal } from '../world/traverse'
import type { Point3, Terrain } from '../world/types'
import { checkNearSurvey } from './maps/extent'
import { headingOf } from './maps/servers'
import { siteLinks } from './maps/site-links'
import { createPredictor } from '../model/predictor'
import { hopOf } from './hops'
import type { LinkProfile, ProfileRequest, ProfileStep } from './types'

const DEFAULT_FREQUENCY_GHZ = 28
const RAY_STEPS = 100
const CLEAR_SHARE = 0.9
const HIGHEST_ALTITUDE_M = 500
/** With this share of the first zone free, a path has no diffraction loss. */
const FRESNEL_SHARE = 0.6

/** The first Fresnel zone's radius, √(λ·d1·d2/d), at a share `t` of the way along. */
const fresnelRadiusM = (frequencyGhz: number, rangeM: number, t: number): number =>
  Math.sqrt((0.299792458 / frequencyGhz) * rangeM * t * (1 - t))

/** The ground's height at a share of the way along a link, with the Earth's curve. It is 0 without terrain. */
type GroundAt = (t: number) => number

function groundAlong(terrain: Terrain | null, tx: Point3, rx: Point3): GroundAt {
  const [dx, dy] = [rx.x - tx.x, rx.y - tx.y]
  const groundM = Math.hypot(dx, dy)
  return (t) => (terrain ? groundHeightM(terrain, tx.x + t * dx, tx.y + t * dy) + earthBulgeM(groundM, t) : 0)
}

/** The learned heights under a link, from end to end; stretches off the grid are unknown. */
function groundUnder(heights: HeightMap, tx: Point3, rx: Point3, groundRangeM: number): ProfileStep[] {
  const steps: ProfileStep[] = []
  const reach = (toM: number, heightM: number, heightSdM: number): void => {
    const fromM = steps.at(-1)?.toM ?? 0
    if (toM <= fromM) return
    const known = !Number.isNaN(heightM)
    steps.push({ fromM, toM, heightM: known ? heightM : null, heightSdM: known ? heightSdM || 0 : null })
  }
  const traversal = createTraversal(heights.grid)
  const count = traversal.walk(tx.x, tx.y, rx.x, rx.y)
  if (count > 0) reach(traversal.enter[0] * groundRangeM, NaN, NaN)
  for (let i = 0; i < count; i++) {
    const cell = traversal.cells[i]
    reach(traversal.enter[i + 1] * groundRangeM, heights.heightM[cell], heights.heightSdM[cell])
  }
  reach(groundRangeM, NaN, NaN)
  return steps
}

/** The lowest whole metre from which the predictor calls the path clear all the way up. */
function clearAltitude(model: Model, { tx, rx }: ProfileRequest, raisedEnd: 'tx' | 'rx'): number | null {
  const column = Array.from({ length: HIGHEST_ALTITUDE_M }, (_, i) => ({ ...(raisedEnd === 'tx' ? tx : rx), z: i + 1 }))
  const { pLos } = createPredictor(model)(raisedEnd === 'tx' ? siteLinks(column, [rx]) : siteLinks([tx], column))
  // A calibrated model may never be surer than 0.85, say, so the bar is set by the clearest path in the column.
  const clear = Math.max(0.5, CLEAR_SHARE * Math.max(...pLos))
  let lowest = column.length
  while (lowest > 0 && pLos[lowest - 1] >= clear) lowest--
  return column.at(lowest)?.z ?? null
}

/** The lowest whole metre, from `fromM` up, at which the zone clears the terrain and every obstacle. */
function fresnelAltitude(
  profile: Omit<LinkProfile, 'fresnelClearAltitudeM'>,
  groundAt: GroundAt,
  fromM: number,
): number | null {
  const { request, raisedEnd, ground, ray, groundRangeM, frequencyGhz } = profile
  const slopes = profile.hasTerrain && groundRangeM > 0 ? ray.slice(1, -1) : []
  for (let altitudeM = fromM; altitudeM <= HIGHEST_ALTITUDE_M; altitudeM++) {
    const txZ = groundAt(0) + (raisedEnd === 'tx' ? altitudeM : request.tx.z)
    const rxZ = groundAt(1) + (raisedEnd === 'rx' ? altitudeM : request.rx.z)
    const rangeM = Math.hypot(groundRangeM, txZ - rxZ)
    const zoneFloorM = (t: number): number =>
      txZ + t * (rxZ - txZ) - groundAt(t) - FRESNEL_SHARE * fresnelRadiusM(frequencyGhz, rangeM, t)
    // An end's own cell is left out: its height is that of the whole cell, and the end is known to be in the open.
    const clears = ({ fromM, toM, heightM }: ProfileStep): boolean =>
      heightM === null || Math.min(zoneFloorM(fromM / groundRangeM), zoneFloorM(toM / groundRangeM)) >= heightM
    const clearsSlopes = slopes.every(({ distanceM }) => zoneFloorM(distanceM / groundRangeM) >= 0)
    if (clearsSlopes && ground.slice(1, -1).every(clears)) return altitudeM
  }
  return null
}

/** One link in full: what the predictor says of it, and the learned ground it passes over. */
export function linkProfile(model: Model, request: ProfileRequest): LinkProfile {
  const { tx, rx, yawDeg } = request
  checkNearSurvey(model.bounds, [tx, rx], 'An end of the link')
  const groundRangeM = Math.hypot(rx.x - tx.x, rx.y - tx.y)
  const terrain = terrainOf(model)
  const groundAt = groundAlong(terrain, tx, rx)
  const [txZ, rxZ] = [tx, rx].map((end) => pointOnTerrain(end, terrain).z)
  const rangeM = Math.hypot(groundRangeM, rxZ - txZ)
  if (rangeM === 0) throw new InputError('The two ends of the link are at one point. Move one of them.')

  const statedGhz = request.frequencyGhz ?? model.radio.frequencyGhz
  const frequencyGhz = statedGhz ?? DEFAULT_FREQUENCY_GHZ
  const predicted = createPredictor(model)(siteLinks([tx], [rx], headingOf(model, tx, yawDeg)))
  const ground = groundUnder(model.heights, tx, rx, groundRangeM)
  const unknownM = ground.reduce((sum, step) => sum + (step.heightM === null ? step.toM - step.fromM : 0), 0)
  const raisedEnd = rx.z > tx.z ? ('rx' as const) : ('tx' as const)
  const warnings: string[] = []
  if (statedGhz === null) warnings.push(`The survey states no frequency; the Fresnel zone is for ${frequencyGhz} GHz.`)
  const unknown = model.method === 'draft' ? 'outside the draft’s area' : 'over ground that no measured link crossed'
  if (unknownM >= 1) warnings.push(`${Math.round(unknownM)} m of the path is ${unknown}.`)

  const steps = Math.max(RAY_STEPS, terrain ? profileSteps(terrain, groundRangeM) : 0)
  const profile = {
    request,
    ...hopOf(predicted, 0),
    bestBeam: predicted.bestBeam[0] < 0 ? null : predicted.bestBeam[0],
    rangeM,
    groundRangeM,
    frequencyGhz,
    hasTerrain: terrain !== null,
    ground,
    ray: Array.from({ length: steps + 1 }, (_, step) => step / steps).map((t) => ({
      distanceM: t * groundRangeM,
      groundM: groundAt(t),
      heightM: txZ + t * (rxZ - txZ) - groundAt(t),
      fresnelRadiusM: fresnelRadiusM(frequencyGhz, rangeM, t),
    })),
    raisedEnd,
    clearAltitudeM: clearAltitude(model, request, raisedEnd),
    warnings,
  }
  const { clearAltitudeM } = profile
  return {
    ...profile,
    fresnelClearAltitudeM: clearAltitudeM === null ? null : fresnelAltitude(profile, groundAt, clearAltitudeM),
  }
}
