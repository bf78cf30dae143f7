import { InputError } from '../common/errors'
import { footprintBounds } from './buildings-shape'
import { pixelCount, type DemLevel } from './dem/dem'
import { outlineOf } from './dem/locate'
import { resampleTerrain, withMargin, type TerrainRequest } from './dem/read-terrain'
import { createFrameTransform } from './frame'
import { boundsOfPoints, overlapOf } from './grid'
import type { Building, Frame, PlacedTerrain } from './types'

/** From one frame's metres to another's. Local metres are taken as the other frame's own grid, if it has one. */
function converterOf(from: Frame, to: Frame, name: string): (x: number, y: number) => [number, number] {
  const [source, target] = [from, to].map(createFrameTransform)
  const onEarth = from.kind !== 'local' && to.kind !== 'local'
  if (!onEarth && (from.kind === 'geographic' || to.kind === 'geographic')) {
    throw new InputError(
      `“${name}” cannot be placed here: one of the two is in local metres, and the other in longitude and latitude. Add its files again.`,
    )
  }
  return (x, y) => {
    const place = onEarth ? source.toLatLon(x, y) : null
    const moved = place ? target.fromLatLon(place.latDeg, place.lonDeg) : target.fromOwn(...source.toOwn(x, y))
    return [moved.x, moved.y]
  }
}

export function reframeBuildings(
  buildings: readonly Building[],
  from: Frame,
  on: TerrainRequest,
  name: string,
): Building[] {
  const convert = converterOf(from, on.frame, name)
  const moveRing = (ring: number[]): number[] => ring.flatMap((x, i) => (i % 2 === 0 ? convert(x, ring[i + 1]) : []))
  const moved = buildings.map((building) => ({ ...building, rings: building.rings.map(moveRing) }))
  const bounds = footprintBounds(moved)
  if (Object.values(bounds).every(Number.isFinite) && overlapOf(bounds, withMargin(on.bounds))) return moved
  throw new InputError(`The buildings of “${name}” are not near ${on.subject}. Add those of this place.`)
}

/** Resamples kept terrain for other ground, when its files are no longer at hand. */
export async function reframeTerrain(
  old: PlacedTerrain,
  request: TerrainRequest,
  name: string,
): Promise<PlacedTerrain> {
  const { grid, heightM } = old.terrain
  const { minX, minY, cellM, columns, rows } = grid
  const level: DemLevel = {
    columns,
    rows,
    affine: { a: cellM, b: 0, d: 0, e: cellM, x0: minX, y0: minY },
    cost: pixelCount,
    async *read({ left, top, right, bottom }) {
      for (let row = top; row < bottom; row++) yield heightM.subarray(row * columns + left, row * columns + right)
    },
  }
  const toFrame = converterOf(old.frame, request.frame, name)
  const edge = outlineOf({ minX, minY, maxX: minX + columns * cellM, maxY: minY + rows * cellM })
  const bounds = boundsOfPoints(edge.map((point) => toFrame(...point)))
  const dem = {
    ...{ name, crs: null, levels: [level], warnings: [], pixelM: Math.max(cellM, old.sourceCellM) },
    fromFrame: converterOf(request.frame, old.frame, name),
    bounds: Object.values(bounds).every(Number.isFinite) ? bounds : null,
  }
  const moved = await resampleTerrain([dem], request)
  const blurred = cellM > old.sourceCellM && moved.terrain.grid.cellM < cellM
  const advice = blurred
    ? [`“${name}” was kept more coarsely than its files hold it. Add them again for their full detail.`]
    : []
  // What was filled in can't be told from what was read, so the old warnings still stand.
  const warnings = [...new Set([...old.warnings, ...moved.warnings, ...advice])]
  return { ...moved, files: old.files, sourceCellM: old.sourceCellM, warnings }
}
