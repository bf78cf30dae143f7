import { LIMITS } from '../limits'
import { type DecimalMark, parseNumber } from './numbers'

const QUOTE = 0x22

/** One row as the scanner found it. It is reused for the next row, so keep its values and never the row. */
export class Row {
  /** The line it starts on, from 1. */
  line = 0
  count = 0
  bytes: Uint8Array = new Uint8Array(0)
  readonly starts = new Int32Array(LIMITS.columns)
  readonly ends = new Int32Array(LIMITS.columns)
  /** NaN for a cell that isn't a plain number. */
  readonly plainNumbers = new Float64Array(LIMITS.columns)

  constructor(
    private readonly decode: (bytes: Uint8Array) => string,
    private readonly decimal: DecimalMark,
  ) {}

  /** NaN if the cell is absent, blank or no number. */
  number(column: number): number {
    if (column >= this.count) return NaN
    const value = this.plainNumbers[column]
    if (value === value || this.starts[column] === this.ends[column]) return value
    const text = this.text(column)
    return text.length > 60 ? NaN : parseNumber(text, this.decimal)
  }

  /** Trimmed, and without its quotes. */
  text(column: number): string {
    if (column >= this.count) return ''
    const { bytes } = this
    const start = this.starts[column]
    const end = this.ends[column]
    let text = ''
    // Joining a few ASCII characters is several times faster than a call to a decoder.
    for (let at = start; at < end; at++) {
      if (bytes[at] > 0x7f || end - start > 32) {
        text = this.decode(bytes.subarray(start, end)).replace(/[\u200b\ufeff]/g, '')
        break
      }
      text += String.fromCharCode(bytes[at])
    }
    text = text.trim()
    const quoted = text.length > 1 && bytes[start] === QUOTE && text.endsWith('"')
    return quoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text
  }

  isBlank(column: number): boolean {
    if (column >= this.count || this.starts[column] === this.ends[column]) return true
    return Number.isNaN(this.plainNumbers[column]) && this.text(column) === ''
  }

  /** Whether every cell from `column` on is blank. */
  isBlankFrom(column: number): boolean {
    for (let i = column; i < this.count; i++) if (!this.isBlank(i)) return false
    return true
  }

  texts(count = this.count): string[] {
    return Array.from({ length: count }, (_, column) => this.text(column))
  }
}
