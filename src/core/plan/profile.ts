import { InputError } from '../common/errors'
import { clamp } from '../common/math'
import type { Model } from '../model/model'
import type { HeightMap } from '../learn/types'
import { terrainOf } from '../model/terrain'
import { earthBulgeM } from '../world/earth'
import { groundHeightM, pointOnTerrain, profileSteps } from '../world/terrain'
import { createTraversal } from '../world/traverse'
import type { Point3, Terrain } from '../world/types'
import { checkNearSurvey } from './maps/extent'
import { headingOf, radioOf } from './maps/servers'
import { siteLinks } from './maps/site-links'
import { createPredictor } from '../model/predictor'
import { hopOf } from './hops'
import { HIGHEST_ALTITUDE_M, type LinkProfile, type ProfileRequest, type ProfileStep } from './types'

const DEFAULT_FREQUENCY_GHZ = 28
const RAY_STEPS = 100
const CLEAR_SHARE = 0.9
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

/**
 * The lowest whole metre of the clear stretch that the link's higher end is in, or else of the longest one above it.
 * It need not reach the top: far above the survey's heights, a fitted `p_los` may fall with the range alone.
 */
function clearAltitude(model: Model, request: ProfileRequest, raisedEnd: 'tx' | 'rx'): number | null {
  const { tx, rx, [raisedEnd]: raised } = request
  const column = Array.from({ length: HIGHEST_ALTITUDE_M }, (_, i) => ({ ...raised, z: i + 1 }))
  const { pLos } = createPredictor(model)(raisedEnd === 'tx' ? siteLinks(column, [rx]) : siteLinks([tx], column))
  const own = clamp(Math.ceil(raised.z), 1, HIGHEST_ALTITUDE_M) - 1
  // A calibrated model may never be surer than 0.85, say, so the bar is set by the clearest path from here up.
  const clear = Math.max(0.5, CLEAR_SHARE * Math.max(...pLos.slice(own)))
  let [lowestM, longest]: [number | null, number] = [null, 0]
  for (let from = 0, to = 0; to < pLos.length; to++) {
    if (pLos[to] < clear) from = to + 1
    else if (to === own) return column[from].z
    else if (to > own && to - from >= longest) [lowestM, longest] = [column[from].z, to - from + 1]
  }
  return lowestM
}

/** Why the heights under a stretch of path are not known. */
function unknownText(model: Model): string {
  if (model.method === 'draft') return 'outside the draft’s area'
  return model.los === null
    ? 'over ground of unknown height: the model learned no obstacles'
    : 'over ground that no measured link crossed'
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

  const site = radioOf(model, 'tx', tx) ?? radioOf(model, 'rx', rx)
  const statedGhz = request.frequencyGhz ?? site?.frequencyGhz ?? model.radio.frequencyGhz
  const frequencyGhz = statedGhz ?? DEFAULT_FREQUENCY_GHZ
  const predicted = createPredictor(model)(siteLinks([tx], [rx], headingOf(model, tx, yawDeg)))
  const ground = groundUnder(model.heights, tx, rx, groundRangeM)
  const unknownM = ground.reduce((sum, step) => sum + (step.heightM === null ? step.toM - step.fromM : 0), 0)
  const raisedEnd = rx.z > tx.z ? ('rx' as const) : ('tx' as const)
  const warnings: string[] = []
  if (statedGhz === null) warnings.push(`The survey states no frequency; the Fresnel zone is for ${frequencyGhz} GHz.`)
  if (unknownM >= 1) warnings.push(`${Math.round(unknownM)} m of the path is ${unknownText(model)}.`)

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
