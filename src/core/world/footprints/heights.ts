import { FOOT_M } from '../../common/math'

type Properties = Record<string, unknown>

/** Property names in lower case with "_" for ":", best first. A Shapefile cuts them to ten letters. */
const HEIGHT_NAMES = [
  ...['height', 'height_m', 'heightm', 'building_height', 'measuredheight', 'render_height'],
  ...['building_h', 'measuredhe', 'render_hei', 'est_height'],
]
const STOREY_NAMES = ['building_levels', 'levels', 'num_floors', 'storeys', 'floors', 'building_l']
export const STOREY_M = 3
const TALLEST_M = 1000

const LENGTH = /^(\d+(?:[.,]\d+)?) ?(?:m|met(?:er|re)s?|(ft|feet|foot|['′’])(?: ?(\d+(?:\.\d+)?) ?(?:["″”]|''|in))?)?$/i

/** The properties under their plain names, with the tags that GDAL packs into `other_tags` and osmtogeojson into `tags`. */
export function tagsOf(properties: Properties): Map<string, unknown> {
  const { other_tags: packed, tags } = properties
  const unpacked = typeof packed === 'string' ? [...packed.matchAll(/"([^"]*)"=>"((?:[^"\\]|\\.)*)"/g)] : []
  const entries: [string, unknown][] = [
    ...unpacked.map(([, name, value]): [string, string] => [name, value.replaceAll('\\"', '"')]),
    ...(tags && typeof tags === 'object' ? Object.entries(tags) : []),
    ...Object.entries(properties),
  ]
  return new Map(
    entries
      .filter(([, value]) => value !== null && value !== '' && typeof value !== 'object')
      .map(([name, value]) => [name.toLowerCase().replaceAll(':', '_'), value]),
  )
}

/** A number, or text such as "12.5 m", "40 ft" or 12'6", under the first of `names` that has one. */
function quantityOf(tags: Map<string, unknown>, names: string[]): number | null {
  for (const name of names) {
    const match = tags.has(name) && LENGTH.exec(String(tags.get(name)).trim().replace(/\s+/g, ' '))
    if (!match) continue
    const number = Number(match[1].replace(',', '.'))
    const quantity = match[2] || name.endsWith('_ft') ? (number + Number(match[3] ?? 0) / 12) * FOOT_M : number
    if (quantity > 0 && quantity <= TALLEST_M) return quantity
  }
  return null
}

const heightMIn = (tags: Map<string, unknown>): number | null => quantityOf(tags, [...HEIGHT_NAMES, 'height_ft'])

export const statedHeightM = (properties: Properties): number | null => heightMIn(tagsOf(properties))

/** As in OpenStreetMap, a height includes the roof and any space under the building, and storeys leave out the roof. */
export function heightOf(properties: Properties): { heightM: number | null; fromStoreys: boolean; raised: boolean } {
  const tags = tagsOf(properties)
  const raised = quantityOf(tags, ['min_height', 'building_min_level']) !== null
  const heightM = heightMIn(tags)
  const storeys = heightM === null ? quantityOf(tags, STOREY_NAMES) : null
  if (storeys === null) return { heightM, fromStoreys: false, raised }
  const roofM =
    quantityOf(tags, ['roof_height', 'roof_heigh']) ?? STOREY_M * (quantityOf(tags, ['roof_levels', 'roof_level']) ?? 0)
  return { heightM: storeys * STOREY_M + roofM, fromStoreys: true, raised }
}
