import { parseDegrees } from '../table/numbers'

/** Two coordinates from one cell, as they are written. */
export interface Pair {
  first: number
  second: number
  /** Which comes first, where the cell's own form says. */
  order: 'lat-lon' | 'lon-lat' | null
}

/** Ways to part two coordinates, in the order to try them: a comma may be a decimal mark, and a space lie within one. */
const PARTINGS = [/\s*[;|/]\s*/, /(?<=[NSEW])[\s,]*(?=[\d+-])/, /[\s,]+(?=[NSEW]\s*\d)/, /,\s+/, /,/, /\s+/]

/** Reads "47.3, 9.4", "47°18'N 9°24'E", "POINT (9.4 47.3)" and the like. A third number, a height, is passed over. */
export function parsePair(cell: string): Pair | null {
  if (cell.length > 120) return null
  const wkt = /^(?:SRID=\d+;)?POINT\s*Z?M?\s*\((.*)\)$/i.exec(cell)?.[1]
  const text = (wkt ?? cell)
    .replace(/^geo:|[()[\]{}]|"?\b(lat|lon|lng|long|latitude|longitude)"?\s*[:=]\s*/gi, '')
    .replace(/,(?=[NSEW](,|$))/g, '')
    .trim()
  for (const parting of PARTINGS) {
    const parts = text.split(parting)
    if (parts.length < 2 || parts.length > 3 || (parts.length === 3 && !parts[0].includes('.'))) continue
    const [first, second] = parts.map(parseDegrees)
    // Whole numbers, as in "47,3", are one value with a decimal comma.
    if (Number.isNaN(first + second) || (parting.source === ',' && !/[.°]/.test(text))) continue
    const lonFirst = wkt !== undefined || /[EW]/.test(parts[0]) || /^\W*(lon|lng)/i.test(cell)
    const latFirst = /[NS]/.test(parts[0]) || /^\W*(lat|geo:)/i.test(cell)
    return { first, second, order: lonFirst ? 'lon-lat' : latFirst ? 'lat-lon' : null }
  }
  return null
}
