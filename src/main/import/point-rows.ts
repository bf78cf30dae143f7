import { LIMITS, overLimit } from '../../core/survey/limits'
import { encodingOf } from '../../core/world/source-file'

/** The cells of one point, by their headers. */
export type PointRow = Map<string, string>

/** As its first bytes show, or else as an XML file declares. */
export function decodeText(bytes: Buffer): string {
  const declared = /^<\?xml[^>]*encoding=["'](iso-8859-\d|windows-125\d)["']/i.exec(bytes.toString('latin1', 0, 100))
  return new TextDecoder(declared?.[1] ?? encodingOf(bytes)).decode(bytes)
}

export const localName = (tag: string): string => tag.slice(tag.indexOf(':') + 1).toLowerCase()

/** 1.234 gets a fourth decimal, so that it can't pass for a thousand. */
export const numberCell = (value: number): string => (/\.\d{3}$/.test(String(value)) ? `${value}0` : String(value))

/** Line breaks go, so that each row stays one line. */
export const textCell = (text: string): string => `"${text.replaceAll('"', '""').replace(/[\r\n]+/g, ' ')}"`

/** The header of a height, and the cells of a position. */
export interface Place {
  lat: number
  lon: number
  height: number
  heightHeader: string
}

const isSame = (cell: string | undefined, value: number): boolean => Math.abs(parseFloat(cell ?? '') - value) < 1e-4

/**
 * Points as CSV text, in pieces: a line for each, so that line n + 1 is point n. A point with no place keeps its line.
 * Properties that repeat the position, as those of a table that a GIS has exported do, stand in for it.
 */
export function* pointsAsCsv(points: { place: Place | null; cells: PointRow }[], name: string): Generator<string> {
  const headers = new Set<string>()
  for (const { cells } of points) for (const header of cells.keys()) headers.add(header)
  if (headers.size > LIMITS.columns - 5)
    throw overLimit(name, `${LIMITS.columns} properties`, 'Remove those that are not needed.')
  const some = points.flatMap(({ place, cells }) => (place ? [{ place, cells }] : [])).slice(0, 50)
  const isRepeated = (axis: 'lat' | 'lon' | 'height', like: RegExp): boolean =>
    [...headers].some(
      (header) => like.test(header) && some.every(({ place, cells }) => isSame(cells.get(header), place[axis])),
    )
  const hasOwnPosition = isRepeated('lat', /lat/i) && isRepeated('lon', /lon|lng/i)
  // Tools write 0 for a height that they don't have.
  const heightHeader = points.find(({ place }) => place?.height)?.place?.heightHeader
  const added = [
    ...(hasOwnPosition
      ? []
      : ([
          ['lat', 'lat'],
          ['lon', 'lon'],
        ] as const)),
    ...(heightHeader && !isRepeated('height', /alt|height|ele|z/i) ? [[heightHeader, 'height'] as const] : []),
  ]
  yield `${[...added.map(([header]) => header), ...headers].map(textCell).join(',')}\n`
  for (let start = 0; start < points.length; start += 1000) {
    const lines = points
      .slice(start, start + 1000)
      .map(({ place, cells }) => [
        ...added.map(([, axis]) => numberCell(place?.[axis] ?? NaN)),
        ...Array.from(headers, (header) => cells.get(header) ?? '').map((cell) =>
          /^[\d.-]*$/.test(cell) ? cell : textCell(cell),
        ),
      ])
    yield lines.map((line) => `${line.join(',')}\n`).join('')
  }
}
