import type { ImportOptions } from '../options'

export type DateOrder = NonNullable<ImportOptions['dateOrder']>

export const DAY_MS = 86_400_000
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ')
const CLOCK =
  /(?:^|[\sT_,:-])(\d{1,2})[:.h-](\d\d)(?:[:.-](\d\d)(?:[.,:](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(?:z|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/i
export const DAY_AND_MONTH = /^(\d{1,2})[./-]\s?(\d{1,2})[./-]\s?(\d{4}|\d\d)(?!\d)/
const YEAR_FIRST = /^(\d{4})[./-](\d{1,2})[./-](\d{1,2})/
const NAMED_MONTH = /^(?:(\d{1,2})[\s.-]*([a-z]{3})[a-z]*|([a-z]{3})[a-z]*\.?\s+(\d{1,2}))[\s.,-]+(\d{4}|\d\d)(?!\d)/i

/** The hours from UTC of zones whose letters have one meaning, which CST, IST and BST have not. */
const ZONES: Record<string, string> = {
  ...{ WET: '+0', WEST: '+1', CET: '+1', CEST: '+2', EET: '+2', EEST: '+3', MSK: '+3', SAST: '+2' },
  ...{ HKT: '+8', SGT: '+8', JST: '+9', KST: '+9', AEST: '+10', AEDT: '+11', NZST: '+12', NZDT: '+13' },
  ...{ EDT: '-4', EST: '-5', CDT: '-5', MDT: '-6', MST: '-7', PDT: '-7', PST: '-8' },
}

/** A length of time as "12:05.3" or "1:12:05", in milliseconds. */
export function parseDuration(text: string): number {
  const [, hours = '0', minutes, seconds] = /^(?:(\d{1,3}):)?(\d{1,4}):(\d\d(?:[.,]\d{1,9})?)$/.exec(text) ?? []
  return 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds?.replace(',', '.')))
}

/** The date at the start of a text, and the text after it. */
export function splitDate(text: string, order: DateOrder): { dayMs: number; rest: string } | null {
  const found = (match: string, year: string, month: number, day: string): ReturnType<typeof splitDate> => {
    const dayMs = Date.UTC(Number(year) + (year.length === 2 ? 2000 : 0), month - 1, Number(day))
    return { dayMs: new Date(dayMs).getUTCMonth() === month - 1 ? dayMs : NaN, rest: text.slice(match.length) }
  }
  let parts
  if ((parts = YEAR_FIRST.exec(text))) return found(parts[0], parts[1], Number(parts[2]), parts[3])
  if ((parts = DAY_AND_MONTH.exec(text))) {
    const [day, month] = order === 'dmy' ? [parts[1], parts[2]] : [parts[2], parts[1]]
    return found(parts[0], parts[3], Number(month), day)
  }
  if (!(parts = NAMED_MONTH.exec(text))) return null
  return found(parts[0], parts[5], MONTHS.indexOf((parts[2] ?? parts[3]).toLowerCase()) + 1, parts[1] ?? parts[4])
}

/** Milliseconds since 1970, or since midnight for a time with no date. A time with no zone is taken as UTC. */
export function parseTime(written: string, order: DateOrder): number {
  if (written.length > 60) return NaN
  const text = written
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i, '')
    // C and Java write the year last: "Jul 14 09:30:00 CEST 2025".
    .replace(/^([a-z]{3} +\d\d?) (\d\d:.+) (\d{4})$/i, '$1 $3 $2')
    .replace(/ ([A-Z]{3,4})$/, (zone, letters: string) => ZONES[letters] ?? zone)
    .replace(/^(\d{4})(\d\d)(\d\d)[T_ -]?(\d\d):?(\d\d):?(\d\d)/, '$1-$2-$3 $4:$5:$6')
  const { dayMs, rest } = splitDate(text, order) ?? { dayMs: 0, rest: text }
  if (rest === '') return text === '' ? NaN : dayMs
  const clock = CLOCK.exec(rest)
  if (!clock || !/^(\s*,?\s*|\s+at)$/.test(rest.slice(0, clock.index))) return NaN
  const [, hours, minutes, seconds = '0', fraction = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours)
  if (hour > 24 || Number(minutes) > 59 || Number(seconds) > 60) return NaN
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes))
  return dayMs + 1000 * (60 * (60 * hour + Number(minutes) - zone) + Number(seconds)) + 1000 * Number(`0.${fraction}`)
}

/** Null where every date reads both ways, as 04/07/2018 does, and the user hasn't said. Dates with dots are day first. */
export function dateOrderOf(dates: string[], given: DateOrder | null): DateOrder | null {
  const written = dates.map((date) => DAY_AND_MONTH.exec(date)).filter((parts) => parts !== null)
  if (written.some((parts) => Number(parts[2]) > 12)) return 'mdy'
  if (written.some((parts) => Number(parts[1]) > 12)) return 'dmy'
  return given ?? (written.every((parts) => parts[0].includes('.') || parts[1] === parts[2]) ? 'dmy' : null)
}

/** A time for a message. */
export function timeText(timeMs: number): string {
  if (!(Math.abs(timeMs) < 8e15)) return String(timeMs)
  const text = new Date(timeMs).toISOString()
  return timeMs >= 0 && timeMs < DAY_MS ? text.slice(11, 19) : `${text.slice(0, 10)} ${text.slice(11, 19)}`
}
