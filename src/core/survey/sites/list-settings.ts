import { InputError } from '../../common/errors'
import { type SiteSettings, siteSettingsSchema } from '../../radio/sites'
import type { Columns } from '../columns/detect'
import type { Header } from '../columns/header'
import { isMissingWord, parseNumber } from '../table/numbers'

type Radio = Partial<Pick<SiteSettings, 'powerDbm' | 'frequencyGhz' | 'tiltDeg' | 'antenna'>> & { carrier?: string }

const nameOf = ({ phrase }: Header): string =>
  phrase
    .filter((word) => !/^(tx|cell|site|sector|dl|downlink|dbm|deg|degrees?|°|[kmg]?hz|[mg]|per|re)$/.test(word))
    .join('')

const PATTERNS = {
  powerDbm: /^(transmit|rs|crs|ssb?|ssspbchblock|ref|referencesignal|pilot)?(power|pwr|epre)$/,
  frequencyGhz: /^(centre|center|carrier)?freq(uency)?$/,
  tiltDeg: /^(m|mech|mechanical|antenna|ant)?(down)?tilt$/,
  antenna: /^(antenna|ant)(name|model|type|file|pattern)?$|^(pattern|msi)(file|name)?$/,
  carrier: /^(e|u|n|nr)?arfcn$|^channel$/,
}
/** Columns that look like a site's settings, and why they can't be used. */
const UNUSABLE: [RegExp, string][] = [
  [/^ei?rp/, 'it holds the antenna’s gain too. Give the power per resource element in a column "power_dbm"'],
  [/^(total|max)(power|pwr)|(power|pwr)m?w$/, 'give the power per resource element, in dBm, in a column "power_dbm"'],
  [
    /^(e|elec|electrical|total)(down)?tilt$/,
    'a pattern file holds its own electrical tilt, and "tilt" is the mechanical one',
  ],
]

const LOWEST_GHZ = 0.02

/** With no unit in its header, a number is in the one that makes it a radio frequency. */
function inGhz(value: number, { phrase }: Header): number {
  const unit =
    /([kmg]?) ?hz\b/.exec(phrase.join(' '))?.[1] ?? (value < 100 ? 'g' : value < 1e5 ? 'm' : value < 1e8 ? 'k' : '')
  return value / ({ g: 1, m: 1e3, k: 1e6 }[unit] ?? 1e9)
}

/** Reads what a site list says of each site beyond its pose. Blank cells say nothing. */
export function createSettingsReader(columns: Columns, hasBeams: boolean): (cells: string[], line: number) => Radio {
  const { headers, table } = columns
  const filled = [...headers.keys()].filter((column) => columns.hasValues(column))
  const unused = (column: number, why: string): void => columns.warn(`${columns.quoted(column)} is not used: ${why}.`)
  for (const column of filled) {
    const [, why] = UNUSABLE.find(([pattern]) => pattern.test(nameOf(headers[column]))) ?? []
    if (why) unused(column, why)
  }
  const fields = (Object.keys(PATTERNS) as (keyof typeof PATTERNS)[]).flatMap((field) => {
    const [column, ...rivals] = filled.filter((each) => PATTERNS[field].test(nameOf(headers[each])))
    if (column === undefined) return []
    for (const rival of rivals) unused(rival, `"${table.headers[column]}" says the same thing`)
    if (!hasBeams || (field !== 'tiltDeg' && field !== 'antenna')) return [{ field, column }]
    unused(
      column,
      field === 'antenna'
        ? 'the survey’s beams take the place of a pattern'
        : 'tilt an array with --downtilt, or a column tx_pitch_deg',
    )
    return []
  })
  return (cells, line) => {
    const radio: Radio = {}
    for (const { field, column } of fields) {
      const text = cells[column] ?? ''
      if (isMissingWord(text)) continue
      if (field === 'antenna' || field === 'carrier') radio[field] = text
      else {
        const number = parseNumber(text, table.decimal)
        radio[field] = field === 'frequencyGhz' ? inGhz(number, headers[column]) : number
        // "3,600" is 3.6 to some and 3600 to others.
        if (field === 'frequencyGhz' && inGhz(number, headers[column]) < LOWEST_GHZ)
          throw new InputError(
            `${columns.quoted(column)} is under 20 MHz on line ${line}. Check its unit, and write it with no thousands separator.`,
          )
        if (!siteSettingsSchema.shape[field].safeParse(radio[field]).success)
          throw new InputError(
            `${columns.quoted(column)} has no usable number on line ${line}. Correct it, or leave it blank.`,
          )
      }
    }
    return radio
  }
}
