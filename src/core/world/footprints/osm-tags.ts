import type { GeoJsonPolygon, GeoJsonPolygons } from '../buildings-geojson'
import { footprintBounds, footprintContains } from '../buildings-shape'
import { centreOf, overlapOf } from '../grid'
import { tagsOf } from './heights'

/** What else an export from OpenStreetMap has polygons of. */
const OTHER_KEYS = ['landuse', 'leisure', 'natural', 'amenity', 'highway', 'boundary', 'place', 'waterway', 'aeroway']
/** An outline has the height of its tallest part, so it gives way to parts that fill this much of it. */
const FILLED_SHARE = 0.8

type Role = 'building' | 'part' | 'other' | 'untagged'

function roleOf({ properties }: GeoJsonPolygon): Role {
  const tags = tagsOf(properties)
  const has = (key: string): boolean => tags.has(key) && tags.get(key) !== 'no'
  if (tags.get('location') === 'underground') return 'other'
  if (has('building')) return 'building'
  if (has('building_part') || has('building_p')) return 'part'
  return tags.has('building') || OTHER_KEYS.some(has) ? 'other' : 'untagged'
}

/** Says of an outline whether parts fill it. */
function fillTest(parts: readonly GeoJsonPolygon[]): (outline: GeoJsonPolygon) => boolean {
  const placed = parts
    .map((part) => ({ rings: part.rings, bounds: footprintBounds([part]) }))
    .map((part) => ({ ...part, x: centreOf(part.bounds).x }))
    .sort((a, b) => a.x - b.x)
  return (outline) => {
    const bounds = footprintBounds([outline])
    let first = 0
    for (let end = placed.length; first < end;) {
      const middle = (first + end) >> 1
      if (placed[middle].x < bounds.minX) first = middle + 1
      else end = middle
    }
    const near = []
    for (let i = first; i < placed.length && placed[i].x <= bounds.maxX; i++)
      if (overlapOf(placed[i].bounds, bounds)) near.push(placed[i])
    // Parts are stacked, so their areas don't add up. Points over the outline are counted instead.
    let [inside, filled] = [0, 0]
    for (let point = 0; point < 256 && near.length > 0; point++) {
      const x = bounds.minX + (((point % 16) + 0.5) / 16) * (bounds.maxX - bounds.minX)
      const y = bounds.minY + (((point >> 4) + 0.5) / 16) * (bounds.maxY - bounds.minY)
      if (!footprintContains(outline.rings, x, y)) continue
      inside++
      if (near.some(({ rings }) => footprintContains(rings, x, y))) filled++
    }
    return inside > 0 && filled >= FILLED_SHARE * inside
  }
}

/** Of a file with OpenStreetMap's `building` tags, keeps what stands: no parks, and parts in place of their outlines. */
export function standingShapes(file: GeoJsonPolygons, fileName: string): GeoJsonPolygons {
  const roles = file.polygons.map(roleOf)
  if (!roles.some((role) => role === 'building' || role === 'part')) return file
  const isFilled = fillTest(file.polygons.filter((_, i) => roles[i] === 'part'))
  const polygons = file.polygons.filter(
    (each, i) => roles[i] !== 'other' && !(roles[i] === 'building' && isFilled(each)),
  )
  const others = roles.filter((role) => role === 'other').length
  const counts: [number, string][] = [
    [others, 'polygons left out, being tagged as no building or as underground'],
    [file.polygons.length - others - polygons.length, 'outlines replaced by their building:part shapes'],
  ]
  return { ...file, polygons, warnings: [...file.warnings, ...countWarnings(counts, fileName)] }
}

export const countWarnings = (counts: [number, string][], fileName: string): string[] =>
  counts.filter(([count]) => count > 0).map(([count, what]) => `${fileName}: ${what}: ${count}.`)
