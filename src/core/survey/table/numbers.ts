/** `either` is a file that writes decimals both ways, or shows neither. */
export type DecimalMark = 'point' | 'comma' | 'either'

const MISSING_WORD =
  /^(|-+|[–—−?]|n\/?a|n\.a\.?|#n\/?[av]|#\w+[!?]|#div\/0!|[+-]?nan|null|none|nil|unknown|undefined)$/i

/** Whether a cell is one of the ways to write "no value". */
export const isMissingWord = (text: string): boolean => MISSING_WORD.test(text)

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
const GROUPED = { point: /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, comma: /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ }
/** "1,234" and "1.234" are each a decimal in one country and a thousand in another. */
const THOUSAND_OR_DECIMAL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/

/** A number without its typography: a true minus sign, spaces or apostrophes between thousands, a trailing unit. */
const bare = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/^(?:'|="(?=.*"$))|"$/g, '')
    .replace(/\s*(dbm|dbi|db|m|°|deg)$/i, '')
    .replace(/[−–]/g, '-')
    .replace(/^([+-])\s+/, '$1')
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, '')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2')

/** A number as people write them, or NaN. Plain ones never get here: the scanner reads them from their bytes. */
export function parseNumber(text: string, decimal: DecimalMark): number {
  const number = bare(text)
  if (/^[+-]?(inf|infinity|∞)$/i.test(number)) return number.startsWith('-') ? -Infinity : Infinity
  const unsure = THOUSAND_OR_DECIMAL.test(number)
  let plain = number.replace(',', '.')
  if (GROUPED.point.test(number) && (!unsure || decimal === 'point')) plain = number.replaceAll(',', '')
  if (GROUPED.comma.test(number) && (!unsure || decimal === 'comma'))
    plain = number.replaceAll('.', '').replace(',', '.')
  return PLAIN.test(plain) ? Number(plain) : NaN
}

/** What some cells show of their decimal mark: those that prove each mark, and those with a comma that prove nothing. */
export function decimalEvidence(cells: Iterable<string>): { point: number; comma: number; unsure: string | null } {
  const evidence = { point: 0, comma: 0, unsure: null as string | null }
  for (const cell of cells) {
    const number = PLAIN.test(cell) ? cell : bare(cell)
    if (THOUSAND_OR_DECIMAL.test(number)) {
      if (number.includes(',')) evidence.unsure ??= cell
    } else if (/^[+-]?(\d*|\d{1,3}(,\d{3})+)\.\d+(e[+-]?\d+)?$/i.test(number)) evidence.point++
    else if (/^[+-]?(\d*|\d{1,3}(\.\d{3})+),\d+(e[+-]?\d+)?$/i.test(number)) evidence.comma++
  }
  return evidence
}

const SEXAGESIMAL =
  /^([NSEW+-])?\s*(\d+(?:\.\d+)?)\s*[°ºd:]?\s*(?:(?<=[°ºd:\s])(\d+(?:\.\d+)?)\s*['′’m:]?\s*(?:(?<=['′’m:\s])(\d+(?:\.\d+)?)\s*(?:["″”]|'')?)?)?\s*([NSEW])?$/

/** A latitude or longitude with a hemisphere letter, or in degrees, minutes and seconds. NaN if it is neither. */
export function parseDegrees(text: string): number {
  const parts =
    text.length < 40 &&
    SEXAGESIMAL.exec(
      text
        .replace(/,(?=[NSEW]$)/i, '')
        .replaceAll(',', '.')
        .replace('−', '-')
        .replace(/^[nsew]|[new]$|s$(?<!m.*)/, (letter) => letter.toUpperCase()),
    )
  if (!parts) return NaN
  const [, before, degrees, minutes = '0', seconds = '0', after] = parts
  if (Number(minutes) >= 60 || Number(seconds) > 60) return NaN
  const sign = /[SW-]/.test(`${before ?? ''}${after ?? ''}`) ? -1 : 1
  return sign * (Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600)
}
