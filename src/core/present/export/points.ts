import { createFrameTransform } from '../../world/frame'
import type { Frame, Point3 } from '../../world/types'
import { csvChunks, rounded } from './csv'
import type { Notes } from './raster'
import { utf8 } from './text'

export interface PointFeature extends Point3 {
  name: string
  /** Named with their units, like CSV columns. */
  fields: Record<string, number>
}

/** Positions to export, in the model's frame. */
export interface PointSet {
  points: PointFeature[]
  /** Routes, for a format that draws them. */
  lines: { name: string; points: readonly Point3[] }[]
  notes: Notes
  /** The first field that a CSV puts after its `model` column, so that no released column moves. */
  afterModel?: string
}

export interface OwnCoordinates {
  /** The three column names, such as `tx_lat`, `tx_lon`, `tx_z` for the prefix `tx_`. */
  header(prefix: string): string[]
  of(point: Point3): number[]
}

/** Positions as the survey's files give them, to 0.1 mm, so that an export can be read back in. */
export function ownCoordinates(frame: Frame): OwnCoordinates {
  const transform = createFrameTransform(frame)
  const [axes, decimals] = frame.kind === 'geographic' ? [['lat', 'lon', 'z'], 9] : [['x', 'y', 'z'], 4]
  return {
    header: (prefix) => axes.map((axis) => prefix + axis),
    of: ({ x, y, z }) => [...transform.toOwn(x, y).map((value) => rounded(value, decimals)), rounded(z, 4)],
  }
}

export function writePointsCsv({ points, notes, afterModel }: PointSet, frame: Frame): Uint8Array {
  const own = ownCoordinates(frame)
  const names = Object.keys(points[0].fields)
  const at = afterModel ? names.indexOf(afterModel) : names.length
  const withModel = <Cell>(cells: Cell[], model: string): (Cell | string)[] => [
    ...cells.slice(0, at),
    model,
    ...cells.slice(at),
  ]
  const header = ['name', ...own.header(''), ...withModel(names, 'model')]
  const rows = points.map((point) => [
    point.name,
    ...own.of(point),
    ...withModel(Object.values(point.fields), notes.model),
  ])
  return utf8(csvChunks(header, rows))
}
