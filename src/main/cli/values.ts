import { InvalidArgumentError } from 'commander'

/** Commander's parser for a flag's value. A refusal is bad usage. */
type Parser<Value> = (text: string) => Value

const numberThat =
  (test: (value: number) => boolean, expected: string): Parser<number> =>
  (text) => {
    // Number() reads an empty text as 0. Manuals and PDFs print a minus as U+2212.
    const value = text.trim() === '' ? NaN : Number(text.replace('−', '-'))
    if (!Number.isFinite(value) || !test(value)) throw new InvalidArgumentError(`Expected ${expected}.`)
    return value
  }

export const finiteNumber = numberThat(() => true, 'a number')
export const positiveNumber = numberThat((value) => value > 0, 'a number above 0')

export const numberFrom = (low: number, high = Infinity): Parser<number> =>
  numberThat(
    (value) => value >= low && value <= high,
    high === Infinity ? `a number, at least ${low}` : `a number from ${low} to ${high}`,
  )

export const integerFrom = (low: number, high = Infinity): Parser<number> =>
  numberThat(
    (value) => Number.isInteger(value) && value >= low && value <= high,
    high === Infinity ? `a whole number, at least ${low}` : `a whole number from ${low} to ${high}`,
  )

export const seedNumber = integerFrom(0, 2 ** 32 - 1)

/** Values between commas. Name the flag's value as `comma-lists.ts` expects, so that it works in PowerShell too. */
export const listOf =
  <Value>(parse: Parser<Value>): Parser<Value[]> =>
  (text) =>
    text.split(',').map(parse)

/** Collects the values of a flag that may be repeated. */
export const each =
  <Value>(parse: Parser<Value>) =>
  (text: string, earlier: Value[] = []): Value[] => [...earlier, parse(text)]

export const repeated = each((text) => text)
