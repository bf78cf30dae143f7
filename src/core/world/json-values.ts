import { z } from 'zod'
import { InputError, messageOf } from '../common/errors'

function parseJson(text: string): { value: unknown } | { faultAt: number } {
  try {
    return { value: JSON.parse(text) }
  } catch (error) {
    return { faultAt: Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? NaN) }
  }
}

/** One JSON value, or one to a line, with or without the record separators of RFC 8142. */
export function jsonValuesOf(written: string, fileName: string): unknown[] {
  // Python writes NaN and Infinity, which JSON doesn't have.
  const text = written.replace(/(?:NaN|-?Infinity)(?<=[:,[]\s{0,80}[-\w]+)(?=\s*[,}\]])/g, 'null')
  const whole = parseJson(text)
  if ('value' in whole) return [whole.value].flat()
  const lines = text.replaceAll('\x1e', '').split(/\r\n?|\n/)
  const values: unknown[] = []
  for (const [index, line] of lines.entries()) {
    if (line.trim() === '') continue
    const parsed = parseJson(line)
    if (!('value' in parsed)) {
      const number =
        values.length > 0 ? index + 1 : whole.faultAt >= 0 && text.slice(0, whole.faultAt).split('\n').length
      const fault = number ? `line ${number} is not valid JSON` : 'it is not valid JSON, or is cut short'
      throw new InputError(`${fileName} is not GeoJSON: ${fault}. Download or export it again.`)
    }
    values.push(parsed.value)
  }
  return values
}

const namingSchema = z.object({ crs: z.object({ properties: z.object({ name: z.string() }) }) })

/** The system that GeoJSON from before RFC 7946, and QGIS's still, may name. Null for plain longitude and latitude. */
export function crsMemberOf(document: unknown): string | null {
  const name = namingSchema.safeParse(document).data?.crs.properties.name
  return name === undefined || /(CRS84h?|\D4326)$/i.test(name) ? null : name
}
