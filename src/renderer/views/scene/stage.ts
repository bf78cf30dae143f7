import { groundHeightM } from '../../../core/world/terrain'
import type { Bounds, Point3, Terrain } from '../../../core/world/types'
import type { Mesh } from './mesh'

/** The piece of the world that a scene shows. */
export interface Stage {
  bounds: Bounds
  /** The height that the camera keeps in view. */
  topM: number
  /** Without it, the ground is flat. `floorM` is the height above sea level of the scene's z = 0. */
  relief?: { terrain: Terrain; floorM: number }
}

/** The terrain is drawn with this many quads a side. */
export const RELIEF_STEPS = 160

/** The ground's z in the scene. */
export const groundZ = ({ relief }: Stage, x: number, y: number): number =>
  relief ? groundHeightM(relief.terrain, x, y) - relief.floorM : 0

/** A position above the ground, in a mesh's metres. */
export const onStage = (stage: Stage, { x, y, z }: Point3): [x: number, y: number, z: number] => [
  x - stage.bounds.minX,
  y - stage.bounds.minY,
  z + groundZ(stage, x, y),
]

/** A stage that keeps `aboveM` over its highest ground in view. */
export function stageOf(bounds: Bounds, aboveM: number, terrain: Terrain | null): Stage {
  if (!terrain) return { bounds, topM: aboveM }
  const { widthM, depthM, longestM } = sizeOf(bounds)
  let [lowestM, highestM] = [Infinity, -Infinity]
  for (let row = 0; row <= RELIEF_STEPS; row++) {
    for (let column = 0; column <= RELIEF_STEPS; column++) {
      const [x, y] = [bounds.minX + (widthM * column) / RELIEF_STEPS, bounds.minY + (depthM * row) / RELIEF_STEPS]
      const heightM = groundHeightM(terrain, x, y)
      ;[lowestM, highestM] = [Math.min(lowestM, heightM), Math.max(highestM, heightM)]
    }
  }
  // A thin plinth under the lowest ground.
  const floorM = lowestM - longestM / 200
  return { bounds, topM: highestM - floorM + aboveM, relief: { terrain, floorM } }
}

export const sizeOf = ({ minX, minY, maxX, maxY }: Bounds): { widthM: number; depthM: number; longestM: number } => ({
  widthM: maxX - minX,
  depthM: maxY - minY,
  longestM: Math.max(maxX - minX, maxY - minY),
})

/** It stands out from every palette of the ground. */
export const SITE_COLOUR = '#f0342a'

/** A point above the ground, with a label over it or a number inside it. */
export interface Marker extends Point3 {
  label?: string
  number?: number
  colour: string
}

export interface Path {
  points: Point3[]
  colour: string
}

/** One of the views of a scene. They all follow one camera. */
export interface Pane {
  title: string
  note?: string
  meshes: Mesh[]
}

export interface Scene {
  stage: Stage
  panes: Pane[]
  markers: Marker[]
  paths: Path[]
  /** 1 keeps true proportions. */
  heightScale: number
  seenFrom: 'south' | 'east'
}
