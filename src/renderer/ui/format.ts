/** A number for people: grouped thousands, a true minus sign, and a dash where there is no value. */
export function formatNumber(value: number | null | undefined, digits = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–'
  const size = Math.abs(value).toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
  return value < 0 && /[1-9]/.test(size) ? `−${size}` : size
}

/** The unit is joined by a no-break space, so that it never wraps alone. */
export const formatQuantity = (value: number | null | undefined, unit: string, digits = 1): string =>
  Number.isFinite(value) && unit ? `${formatNumber(value, digits)}\u00a0${unit}` : formatNumber(value, digits)

export const formatPercent = (share: number, digits = 0): string => formatQuantity(100 * share, '%', digits)

export const formatLength = (lengthM: number): string =>
  lengthM < 1000 ? formatQuantity(lengthM, 'm', 0) : formatQuantity(lengthM / 1000, 'km', lengthM % 1000 ? 2 : 0)

export { plural as formatCount } from '../../core/common/text'

/** Reads what people type: a decimal comma or a true minus sign is fine. NaN if it is no number. */
export function parseNumber(text: string): number {
  const plain = text.trim().replace('−', '-').replace(',', '.')
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN
}

export const formatTime = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
