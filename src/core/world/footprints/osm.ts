import { Parser } from 'saxen'
import { z } from 'zod'
import { InputError } from '../../common/errors'
import { footprintContains } from '../buildings-shape'

/** Overpass's `out geom` puts the corners in place. Otherwise they are named by id. */
const geometry = z.array(z.object({ lat: z.number(), lon: z.number() }).nullable()).optional()
const elementSchema = z.object({
  type: z.string(),
  id: z.number(),
  lat: z.number().optional(),
  lon: z.number().optional(),
  tags: z.record(z.string(), z.unknown()).optional(),
  nodes: z.array(z.number()).optional(),
  geometry,
  members: z.array(z.object({ type: z.string(), ref: z.number(), role: z.string().optional(), geometry })).optional(),
})

type OsmElement = z.infer<typeof elementSchema>
type Line = number[][]

const samePoint = (a: number[], b: number[]): boolean => a[0] === b[0] && a[1] === b[1]

/** Joins ways end to end. Null if one is missing or a ring stays open, as at the edge of an extract. */
function ringsOf(ways: (Line | null)[]): Line[] | null {
  const rest = ways.filter((way) => way !== null)
  if (rest.length < ways.length) return null
  const rings: Line[] = []
  for (let ring = rest.pop(); ring; ring = rest.pop()) {
    for (let end = ring[ring.length - 1]; !samePoint(ring[0], end); end = ring[ring.length - 1]) {
      const index = rest.findIndex((way) => samePoint(way[0], end) || samePoint(way[way.length - 1], end))
      if (index < 0) return null
      const [way] = rest.splice(index, 1)
      ring = ring.concat((samePoint(way[0], end) ? way : [...way].reverse()).slice(1))
    }
    rings.push(ring)
  }
  return rings
}

function featuresOf(elements: readonly OsmElement[]): unknown[] {
  const byId = (type: string): Map<number, OsmElement> =>
    new Map(elements.filter((each) => each.type === type).map((each) => [each.id, each]))
  const [nodes, ways] = [byId('node'), byId('way')]
  function lineOf(way?: Pick<OsmElement, 'geometry' | 'nodes'>): Line | null {
    const points = (way?.geometry?.length ? way.geometry : way?.nodes?.map((id) => nodes.get(id))) ?? []
    const line = points.map((point) => [point?.lon ?? NaN, point?.lat ?? NaN])
    return line.length > 1 && line.every(([lon, lat]) => Number.isFinite(lon + lat)) ? line : null
  }
  function polygonsOf(element: OsmElement): Line[][] | undefined {
    if (element.type === 'way') return ringsOf([lineOf(element)])?.map((ring) => [ring])
    const [outers, inners] = [false, true].map((inner) =>
      ringsOf(
        (element.members ?? [])
          .filter(({ type, role }) => type === 'way' && (role === 'inner') === inner)
          .map((member) => lineOf(member.geometry?.length ? member : ways.get(member.ref))),
      ),
    )
    const holesOf = (outer: Line): Line[] => {
      const outline = [outer.flat()]
      return inners?.filter((hole) => hole.some(([x, y]) => footprintContains(outline, x, y))) ?? []
    }
    return outers?.map((outer) => [outer, ...holesOf(outer)])
  }
  return elements
    .filter(({ type, tags }) => type === 'way' || (type === 'relation' && tags?.type === 'multipolygon'))
    .filter(({ tags }) => (tags?.building ?? tags?.['building:part']) !== undefined)
    .map((element) => ({
      properties: element.tags,
      geometry: { type: 'MultiPolygon', coordinates: polygonsOf(element) },
    }))
}

/** The buildings among the `elements` of Overpass's JSON, as GeoJSON features. */
export const overpassFeatures = (elements: unknown[]): unknown[] =>
  featuresOf(elements.flatMap((element) => elementSchema.safeParse(element).data ?? []))

/** The buildings of an .osm file, as GeoJSON features. */
export function osmXmlFeatures(text: string, fileName: string): unknown[] {
  const elements: OsmElement[] = []
  let open: OsmElement | null = null
  const parser = new Parser()
  parser.on('openTag', (tag, attributes) => {
    const { id, lat, lon, ref, k, v, type, role, action, visible } = attributes()
    if (tag === 'node' || tag === 'way' || tag === 'relation') {
      open = { type: tag, id: Number(id), lat: Number(lat), lon: Number(lon) }
      // JOSM keeps what its user deleted until that is uploaded.
      if (action !== 'delete' && visible !== 'false') elements.push(open)
    } else if (open && tag === 'tag')
      (open.tags ??= {})[k] = v?.replace(/&apos;|&#0?39;/g, "'").replace(/&quot;|&#34;/g, '"')
    else if (open && tag === 'member') (open.members ??= []).push({ type, ref: Number(ref), role })
    else if (open && tag === 'nd' && lat === undefined) (open.nodes ??= []).push(Number(ref))
    else if (open && tag === 'nd')
      ((open.members?.at(-1) ?? open).geometry ??= []).push({ lat: Number(lat), lon: Number(lon) })
  })
  try {
    parser.parse(text)
  } catch (error) {
    throw new InputError(`${fileName} is damaged or incomplete XML. Download it again.`, { cause: error })
  }
  return featuresOf(elements)
}
