import proj4 from 'proj4'

/** What proj4 works out from a definition, and its types leave out. */
export type Parsed = InstanceType<typeof proj4.Proj> & {
  a: number
  b: number
  to_meter?: number
  datumCode?: string
  datum?: unknown
}

/** WKT, and the PROJ terms that may follow it to say what proj4 doesn't read from it. */
const WKT_AND_TERMS = /^([^+].*[\])])(?: (\+[^\])]*))?$/s

export function parseDefinition(definition: string): Parsed {
  const [, wkt, terms] = WKT_AND_TERMS.exec(definition) ?? []
  const parsed = new proj4.Proj(wkt ?? definition) as Parsed
  if (!terms?.includes('+towgs84')) return parsed
  const { datum, datumCode } = new proj4.Proj(`+proj=longlat +a=${parsed.a} +b=${parsed.b} ${terms}`) as Parsed
  return Object.assign(parsed, { datum, datumCode })
}
