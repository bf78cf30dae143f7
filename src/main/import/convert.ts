import { InputError } from '../../core/common/errors'
import { bytesText, LIMITS, overLimit } from '../../core/survey/limits'
import type { FileKind } from '../../core/survey/options'
import { refuseByName } from '../../core/survey/table/file-types'

export interface Wanted {
  name: string
  kind: FileKind
  sheet: string | null
}

/** Turns a whole file into CSV text, in pieces. */
type Converter = (bytes: Buffer, wanted: Wanted) => Promise<Iterable<string>>

// Each converter loads only when a file needs it.
const fromKml: Converter = async (bytes, { name }) => (await import('./kml-points')).kmlAsCsv(bytes, name)

/** Checks the zip's directory, so that nothing is unpacked unless it is a workbook or a KMZ of a size we can hold. */
const fromZip: Converter = async (bytes, wanted) => {
  const { name } = wanted
  const { unzipSync } = await import('fflate')
  const entries = new Map<string, number>()
  const unzip = (entry?: string): Buffer => {
    try {
      const filter = (each: { name: string; originalSize: number }): boolean => (
        entries.set(each.name, each.originalSize),
        each.name === entry
      )
      return Buffer.from(unzipSync(bytes, { filter })[entry ?? ''] ?? [])
    } catch (error) {
      throw new InputError(`${name} is a damaged workbook or zip archive. Open it and save it again.`, { cause: error })
    }
  }
  unzip()
  const kml = [...entries.keys()].find((entry) => /\.kml$/i.test(entry))
  if (!kml && !entries.has('xl/workbook.xml')) {
    refuseByName(name)
    const remedy = entries.has('content.xml') ? 'Save the sheet as .xlsx or CSV.' : 'Unzip it, or save it as CSV.'
    throw new InputError(`${name} is a zip archive, but not an .xlsx workbook or a KMZ. ${remedy}`)
  }
  if ([...entries.values()].reduce((sum, size) => sum + size, 0) > LIMITS.wholeFileBytes)
    throw overLimit(`${name}, unpacked,`, `${bytesText(LIMITS.wholeFileBytes)} for a workbook`, 'Save it as CSV.')
  if (kml) return fromKml(unzip(kml), wanted)
  return (await import('./workbook')).workbookAsCsv(bytes, unzip('xl/workbook.xml').toString(), wanted)
}

/** The converter for a file that starts with these bytes. Null for one that is to be read as delimited text. */
export function converterFor(first: Buffer): Converter | null {
  if (first.toString('hex', 0, 4) === '504b0304') return fromZip
  const head = first
    .toString('latin1', 0, 65_536)
    .replace(/[\0\x80-\xff]/g, '')
    .trimStart()
  if (/^\W{0,8}<(\?xml|!--|gpx|kml)/.test(head)) {
    if (/<(\w+:)?kml[\s>]/.test(head)) return fromKml
    return async (bytes, { name }) => (await import('./gpx')).gpxAsCsv(bytes, name)
  }
  if (/^\W?[[{]/.test(head) && /"type"\s*:\s*"Feature(Collection)?"/.test(head))
    return async (bytes, { name }) => (await import('./geojson-points')).geoJsonAsCsv(bytes, name)
  return null
}
