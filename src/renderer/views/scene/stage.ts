import type { Bounds, Point3 } from '../../../core/world/types'
import type { Mesh } from './mesh'

/** The piece of the world that a scene shows. */
export interface Stage {
  bounds: Bounds
  /** The height that the camera keeps in view. */
  topM: number
}

export const sizeOf = ({ minX, minY, maxX, maxY }: Bounds): { widthM: number; depthM: number; longestM: number } => ({
  widthM: maxX - minX,
  depthM: maxY - minY,
  longestM: Math.max(maxX - minX, maxY - minY),
})

/** It stands out from every palette of the ground. */
export const SITE_COLOUR = '#f0342a'

/** A point in the air, with a label over it or a number inside it. */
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
