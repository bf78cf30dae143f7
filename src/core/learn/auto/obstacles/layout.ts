import { sharedArray, sharedColumn } from '../../../common/arrays'
import { clamp, quantile } from '../../../common/math'
import { createRng, shuffledIndices } from '../../../common/random'
import { footprintBounds } from '../../../world/buildings-shape'
import { gridOver, padBounds } from '../../../world/grid'
import { boundsOf } from '../../../world/links'
import { groundHeightM, terrainClearChance } from '../../../world/terrain'
import type { Bounds, Building, GroundGrid, Links, Terrain } from '../../../world/types'
import { usualHeightM } from '../../../world/walls'
import { LEVEL, RAY_WIDTH } from './box'
import { type KnownBuildings, priceBuildings } from './known'
import { atOrigin, indexRays, type RayIndex, terrainAt, writeRay } from './rays'

/** A survey's geometry, laid out once for every chain of every fold. */
export interface RayLayout {
  /** Rays and outlines are measured from this grid's corner. */
  grid: GroundGrid
  /** The places where a lower end stood, as rays of no length, and then the links in random order. */
  rays: Float32Array
  pointCount: number
  index: RayIndex
  rayOfLink: Int32Array
  pointOfLink: Int32Array
  terrain: Terrain | null
  /** The chance that the terrain leaves each link clear. One that it blocks says nothing of obstacles. */
  pOpen: Float32Array
  /** The height above ground that nearly all the links stay under. */
  ceilingM: number
  outlines: number[][][]
  known: KnownBuildings
}

/** Lower ends this close together count as one place. */
const PLACE_M = 2
/** What it costs, in log-odds, to build on such a place. */
const PLACE_WEIGHT = 4
const MOST_LOG_ODDS = 6
/** Given buildings are used this far beyond the survey, where a map may still reach. */
const BUILDING_REACH_M = 300

export function buildingsNear(buildings: readonly Building[], bounds: Bounds): Building[] {
  const reach = padBounds(bounds, BUILDING_REACH_M)
  return buildings.filter((building) => {
    const { minX, minY, maxX, maxY } = footprintBounds([building])
    return maxX > reach.minX && minX < reach.maxX && maxY > reach.minY && minY < reach.maxY
  })
}

function gridFor(bounds: Bounds, buildings: readonly Building[]): GroundGrid {
  const built = footprintBounds(buildings)
  const all = {
    minX: Math.min(bounds.minX, built.minX),
    minY: Math.min(bounds.minY, built.minY),
    maxX: Math.max(bounds.maxX, built.maxX),
    maxY: Math.max(bounds.maxY, built.maxY),
  }
  // Cells only speed up look-ups, and about a hundred across keeps the index small on a large site.
  return gridOver(all, Math.max(10, Math.round(Math.max(all.maxX - all.minX, all.maxY - all.minY) / 100)))
}

export interface LayoutTask {
  links: Links
  buildings: readonly Building[]
  terrain?: Terrain | null
  seed: number
}

export function layRays(input: LayoutTask): RayLayout {
  const { links, terrain = null, seed } = input
  const bounds = boundsOf(links)
  const buildings = buildingsNear(input.buildings, bounds)
  const grid = gridFor(bounds, buildings)
  const ground = terrainAt(grid, terrain)

  const ray = new Float32Array(RAY_WIDTH)
  const pointOfSquare = new Map<number, number>()
  const points: number[] = []
  const pointOfLink = sharedArray(Int32Array, links.count)
  const topsM = new Float32Array(links.count)
  for (let link = 0; link < links.count; link++) {
    writeRay(links, link, grid, ray, 0)
    const square = Math.floor(ray[1] / PLACE_M) * grid.columns * grid.cellM + Math.floor(ray[0] / PLACE_M)
    let point = pointOfSquare.get(square)
    if (point === undefined) pointOfSquare.set(square, (point = points.push(ray[0], ray[1], ray[2]) / 3 - 1))
    pointOfLink[link] = point
    topsM[link] = ray[2] + ray[5] - groundHeightM(ground, ray[0] + ray[3], ray[1] + ray[4])
  }

  const pointCount = pointOfSquare.size
  const rays = sharedArray(Float32Array, (pointCount + links.count) * RAY_WIDTH)
  for (let point = 0; point < pointCount; point++)
    rays.set([...points.slice(3 * point, 3 * point + 3), 0, 0, 0, 0, LEVEL], point * RAY_WIDTH)
  const rayOfLink = sharedArray(Int32Array, links.count)
  shuffledIndices(links.count, createRng(seed)).forEach((place, link) => {
    rayOfLink[link] = pointCount + place
    writeRay(links, link, grid, rays, rayOfLink[link] * RAY_WIDTH)
  })
  const index = indexRays(rays, atOrigin(grid), ground)

  const shifted = buildings.map(({ rings, heightM }) => ({
    rings: rings.map((ring) => ring.map((value, i) => value - (i % 2 === 0 ? grid.minX : grid.minY))),
    heightM,
  }))
  const known = priceBuildings(shifted, usualHeightM(buildings), rays, index, ground)
  const pOpen = sharedColumn(links.count, (link) => terrainClearChance(terrain, links, link))
  const ceilingM = quantile(topsM, 0.99)
  const outlines = shifted.map(({ rings }) => rings)
  return { grid, rays, pointCount, index, rayOfLink, pointOfLink, terrain, pOpen, ceilingM, outlines, known }
}

/**
 * The rays' weights for the links in `rows`, from each one's log-odds of LOS. No link is believed beyond a limit,
 * since positions err and real shadows are not all boxes.
 */
export function weighRays(layout: RayLayout, rows: Int32Array, logOdds: Float32Array): Float32Array {
  const weights = sharedArray(Float32Array, layout.rays.length / RAY_WIDTH)
  for (const link of rows) {
    weights[layout.rayOfLink[link]] = layout.pOpen[link] * clamp(logOdds[link], -MOST_LOG_ODDS, MOST_LOG_ODDS)
    weights[layout.pointOfLink[link]] = PLACE_WEIGHT
  }
  return weights
}
