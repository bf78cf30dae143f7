// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the package has no types of its own
/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen'
import { InputError } from '../../core/common/errors'
import { decodeText, localName, type Place, type PointRow, pointsAsCsv } from './point-rows'

/** What a placemark holds, as it is read. A point has one position, and a `gx:Track` has many. */
interface Placemark {
  cells: PointRow
  positions: string[]
  times: string[]
  arrays: Map<string, string[]>
  altitudeMode: string
}

const HEIGHT_HEADERS: Record<string, string> = {
  absolute: 'point altitude (m AMSL)',
  relativeToGround: 'point altitude (m AGL)',
}

/** Many tools put a point's values in its description: as lines of "RSRP: -85", or as a table of two columns. */
function describedCells(html: string): [string, string][] {
  const lines = html
    .slice(0, 20_000)
    .replace(/<\/t[dh]>\s*<t[dh][^<>]*>/gi, '=')
    .replace(/<(br|\/tr|\/p|\/div|\/li)[^<>]*>/gi, '\n')
    .replace(/<[^<>]*>|&nbsp;/g, '')
    .split(/[\n;]|,\s(?=[A-Za-z][\w -]{0,30}[:=])/)
  return lines.flatMap((line) => {
    const [, key, value] = /^([A-Za-z][^:=]{0,60})[:=]+(.+)$/.exec(line.trim()) ?? []
    return key ? [[key.trim(), value.trim()]] : []
  })
}

function pointsOf({
  cells,
  positions,
  times,
  arrays,
  altitudeMode,
}: Placemark): { place: Place | null; cells: PointRow }[] {
  // A name such as "-85 dBm" is the measurement itself.
  const name = cells.get('name') ?? ''
  if (/^-\d[\d.]*\s*dBm$/i.test(name) && cells.size === 1) cells.set('level', name)
  return positions.map((position, i) => {
    const [lon, lat, height] = position.split(/[\s,]+/).map(Number)
    const heightHeader = HEIGHT_HEADERS[altitudeMode] ?? ''
    const own = new Map(cells)
    if (times[i] && ![...cells.keys()].some((header) => /time/i.test(header))) own.set('time', times[i])
    for (const [header, values] of arrays) own.set(header, values[i] ?? '')
    return { place: { lat, lon, height: heightHeader ? height : NaN, heightHeader }, cells: own }
  })
}

/** The points and tracks of a KML file as CSV text, with a column for each item of their data. */
export function kmlAsCsv(bytes: Buffer, name: string): Iterable<string> {
  const points: ReturnType<typeof pointsOf> = []
  const path: string[] = []
  let mark: Placemark | null = null
  let [text, dataName] = ['', '']
  const parser = new Parser()
  parser.on('openTag', (tag, attributes, decode) => {
    const element = localName(tag)
    path.push(element)
    text = ''
    if (element === 'placemark')
      mark = { cells: new Map(), positions: [], times: [], arrays: new Map(), altitudeMode: '' }
    if (/^(simple)?(array)?data$/.test(element)) dataName = decode(attributes().name ?? '')
    if (element === 'simplearraydata') mark?.arrays.set(dataName, [])
  })
  parser.on('text', (part, decode) => (text += decode(part)))
  parser.on('cdata', (part) => (text += part))
  parser.on('closeTag', () => {
    const [element, parent, value] = [path.pop(), path.at(-1), text.trim()]
    text = ''
    if (!mark) return
    if (element === 'placemark') {
      for (const point of pointsOf(mark)) points.push(point)
      mark = null
    } else if (element === 'coord' || (element === 'coordinates' && parent === 'point')) mark.positions.push(value)
    else if (element === 'when' || element === 'begin') mark.times.push(value)
    else if (element === 'altitudemode' && /point|track/.test(parent ?? '')) mark.altitudeMode = value
    else if (element === 'value' && parent === 'simplearraydata') mark.arrays.get(dataName)?.push(value)
    else if (element === 'simpledata' || (element === 'value' && parent === 'data')) mark.cells.set(dataName, value)
    else if (element === 'name' && parent === 'placemark') mark.cells.set('name', value)
    else if (element === 'description') for (const [key, cell] of describedCells(value)) mark.cells.set(key, cell)
  })
  try {
    parser.parse(decodeText(bytes))
  } catch (error) {
    throw new InputError(`${name} is damaged or incomplete KML. Export it again.`, { cause: error })
  }
  if (points.length === 0)
    throw new InputError(
      `${name} is KML, but holds no point and no track with times. Export the points, or save them as CSV.`,
    )
  return pointsAsCsv(points, name)
}
