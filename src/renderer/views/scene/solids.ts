import earcut from 'earcut'
import type { Rgb } from '../../../core/present/export/palette'
import { footprintBounds, signedRingAreaOf } from '../../../core/world/buildings-shape'
import { centreOf } from '../../../core/world/grid'
import type { Bounds, Building } from '../../../core/world/types'
import { baseHeightM, footHeightM } from '../../../core/world/walls'
import { linesMesh, SolidBuilder, type Mesh } from './mesh'
import type { Stage } from './stage'

export const PLAIN_COLOUR: Rgb = [244, 245, 248]

/** A footprint, in the model's frame, between two levels of the scene. */
export interface Prism {
  rings: number[][]
  footZ: number
  roofZ: number
}

/** One for each building that has a height and stands within `bounds`: from its lowest corner to its level roof. */
export function buildingPrisms(
  { relief }: Stage,
  bounds: Bounds,
  buildings: readonly Building[],
): (Prism & { heightM: number })[] {
  const { terrain = null, floorM = 0 } = relief ?? {}
  return buildings.flatMap((building) => {
    const { rings, heightM } = building
    const { x, y } = centreOf(footprintBounds([building]))
    if (!heightM || x < bounds.minX || y < bounds.minY || x > bounds.maxX || y > bounds.maxY) return []
    const [footZ, roofZ] = [footHeightM(building, terrain) - floorM, baseHeightM(building, terrain) + heightM - floorM]
    return [{ rings, heightM, footZ, roofZ }]
  })
}

export function prismsMesh<Each extends Prism>(
  stage: Stage,
  prisms: Each[],
  colourOf: (prism: Each) => Rgb,
  opacity = 1,
): Mesh {
  const builder = new SolidBuilder(stage.topM / 2, opacity)
  const origin = [stage.bounds.minX, stage.bounds.minY]
  for (const prism of prisms) {
    const [{ footZ, roofZ }, colour] = [prism, colourOf(prism)]
    const rings = prism.rings.map((ring) => ring.map((value, i) => value - origin[i % 2]))
    let corners = 0
    const holeStarts = rings.slice(0, -1).map((ring) => (corners += ring.length / 2))
    builder.roof(rings.flat(), earcut(rings.flat(), holeStarts), roofZ, colour)
    rings.forEach((ring, index) => {
      const backwards = signedRingAreaOf(ring) < 0 === (index === 0)
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        const [from, to] = backwards ? [i, j] : [j, i]
        builder.wall([ring[from], ring[from + 1], ring[to], ring[to + 1]], footZ, roofZ, colour)
      }
    })
  }
  return builder.build()
}

/** The outlines of the prisms' roofs, and their upright corners. */
export function edgesMesh({ bounds: { minX, minY } }: Stage, prisms: Prism[], colour: Rgb): Mesh {
  const ends = prisms.flatMap(({ rings, footZ, roofZ }) =>
    rings.flatMap((ring) => {
      const corner = (i: number, z: number): number[] => [ring[i] - minX, ring[i + 1] - minY, z]
      return ring.flatMap((_, i) =>
        i % 2 ? [] : [corner(i, roofZ), corner((i + 2) % ring.length, roofZ), corner(i, footZ), corner(i, roofZ)],
      )
    }),
  )
  return linesMesh(ends, colour)
}
