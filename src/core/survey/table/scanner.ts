import { countText } from '../../common/text'
import { bytesText, LIMITS, overLimit } from '../limits'
import type { SEPARATORS } from '../options'
import type { DecimalMark } from './numbers'
import { Row } from './row'

export type Separator = (typeof SEPARATORS)[number]

export interface Dialect {
  separator: Separator
  decimal: DecimalMark
  decode(bytes: Uint8Array): string
}

const TAB = 9
const LF = 10
const CR = 13
const SPACE = 32
const QUOTE = 34
const PLUS = 43
const COMMA = 44
const MINUS = 45
const POINT = 46
const ZERO = 48
const SEPARATOR_BYTES: Record<Separator, number> = { comma: COMMA, semicolon: 59, tab: TAB, bar: 124, space: SPACE }
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
/** A quote still open after so many lines was a stray one. Without this, it would swallow the rest of the file. */
const MOST_QUOTED_LINES = 20
const UNFINISHED = -2

/**
 * Splits delimited text into rows as its bytes arrive, and reads plain numbers in the same pass.
 * CSV libraries make a string of every cell, which alone takes longer than a whole fit on a survey of 14 million cells.
 */
export class Scanner {
  private readonly row: Row
  /** 1 for each byte that ends a cell. */
  private readonly endsCell = new Uint8Array(256)
  private held = new Uint8Array(1 << 16)
  private heldLength = 0
  private line = 1

  constructor(
    private readonly fileName: string,
    private readonly dialect: Dialect,
    private readonly visit: (row: Row) => void,
  ) {
    this.row = new Row(dialect.decode, dialect.decimal)
    for (const byte of [LF, CR, SEPARATOR_BYTES[dialect.separator]]) this.endsCell[byte] = 1
    if (dialect.separator === 'space') this.endsCell[TAB] = 1
  }

  push(chunk: Uint8Array): void {
    this.hold(chunk)
    let end = this.heldLength
    // A last CR may be half of a CRLF.
    if (this.held[end - 1] === CR) end--
    while (end > 0 && this.held[end - 1] !== LF && this.held[end - 1] !== CR) end--
    const used = this.scan(end, false)
    this.held.copyWithin(0, used, this.heldLength)
    this.heldLength -= used
    if (this.heldLength > LIMITS.lineBytes) {
      const subject = `Line ${this.line} of ${this.fileName}`
      throw overLimit(subject, `${bytesText(LIMITS.lineBytes)} a line`, 'Is the file a table of text?')
    }
  }

  finish(): void {
    this.hold(Uint8Array.of(LF))
    this.scan(this.heldLength, true)
  }

  private hold(chunk: Uint8Array): void {
    if (this.heldLength + chunk.length > this.held.length) {
      const larger = new Uint8Array(2 * (this.heldLength + chunk.length))
      larger.set(this.held.subarray(0, this.heldLength))
      this.held = larger
    }
    this.held.set(chunk, this.heldLength)
    this.heldLength += chunk.length
  }

  /** Visits the rows before `end`, which follows a line end: no loop in here needs another bound. Returns the bytes used. */
  private scan(end: number, last: boolean): number {
    const { held: bytes, row } = this
    row.bytes = bytes
    let at = 0
    while (at < end) {
      row.line = this.line
      let next = this.scanRow(at, end, last)
      if (next === UNFINISHED) {
        this.line = row.line
        break
      }
      if (bytes[next++] === CR && next < end && bytes[next] === LF) next++
      at = next
      this.line++
      if (!row.isBlankFrom(0)) this.visit(row)
    }
    return at
  }

  /** Fills the row that starts at `at`, and returns where its line end is. */
  private scanRow(at: number, end: number, last: boolean): number {
    const { held: bytes, endsCell, row } = this
    const { starts, ends, plainNumbers } = row
    const { separator, decimal } = this.dialect
    const powersOfTen = POWERS_OF_TEN
    const padding = separator === 'tab' ? SPACE : TAB
    const point = decimal === 'comma' ? -1 : POINT
    const comma = decimal === 'point' || separator === 'comma' ? -1 : COMMA
    for (let count = 0; ; at++) {
      if (count === starts.length) {
        const subject = `Line ${row.line} of ${this.fileName}`
        throw overLimit(subject, `${countText(LIMITS.columns)} columns`, 'Remove the columns that are not needed.')
      }
      let byte = bytes[at]
      while (byte === SPACE || byte === padding) byte = bytes[++at]
      const start = at
      const negative = byte === MINUS
      if (negative || byte === PLUS) byte = bytes[++at]
      const firstDigit = at
      let value = 0
      let decimals = 0
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO)
      const wholeDigits = at - firstDigit
      if (byte === point || byte === comma) {
        for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO)
        decimals = at - firstDigit - wholeDigits - 1
      }
      if (endsCell[byte] === 1 && wholeDigits + decimals > 0 && decimals < powersOfTen.length) {
        // Up to 15 digits both terms are exact, so the quotient is the correctly rounded number.
        plainNumbers[count] = (negative ? -value : value) / powersOfTen[decimals]
      } else {
        plainNumbers[count] = NaN
        if (bytes[start] === QUOTE) at = this.skipQuoted(start, end, last)
        if (at === UNFINISHED) return at
        for (byte = bytes[at]; endsCell[byte] === 0;) byte = bytes[++at]
      }
      starts[count] = start
      ends[count++] = at
      if (byte === LF || byte === CR) {
        row.count = count
        return at
      }
    }
  }

  /** Where the quoted cell at `start` ends, or `start` itself if its quote is never properly closed. */
  private skipQuoted(start: number, end: number, last: boolean): number {
    const { held: bytes, endsCell } = this
    let lines = 0
    for (let at = start + 1; at < end; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++
      if (lines > MOST_QUOTED_LINES) return start
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue
      while (bytes[at] === SPACE && endsCell[SPACE] === 0) at++
      if (endsCell[bytes[at]] === 0) return start
      this.line += lines
      return at
    }
    return last ? start : UNFINISHED
  }
}
