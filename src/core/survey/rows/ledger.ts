import { plural } from '../../common/text'
import { type Answer, answersText, type Remedy } from '../question'
import type { DroppedRows, ImportAccount } from '../types'

const MOST_EXAMPLES = 10

/** Keeps the account of an import: every row that is read is either kept or dropped for a named reason. */
export class Ledger {
  rowsRead = 0
  ground: ImportAccount['ground']
  readonly remedies: Remedy[] = []
  private readonly reasons = new Map<string, DroppedRows>()
  private readonly warnings = new Set<string>()

  constructor(readonly files: string[]) {}

  /** `rows` is above 1 for a link that several rows made; `line` is then its first. */
  drop(reason: string, file: number, line: number, rows = 1): void {
    let dropped = this.reasons.get(reason)
    if (!dropped) this.reasons.set(reason, (dropped = { reason, count: 0, examples: [] }))
    dropped.count += rows
    if (dropped.examples.length < MOST_EXAMPLES) dropped.examples.push({ file: this.files[file], row: line })
  }

  /** The app offers the `answers` as buttons. */
  readonly warn = (text: string, ...answers: Answer[]): void => {
    const offer = (verdict: string, some: Answer[]): string =>
      some.length > 0 ? ` If that is ${verdict}, add ${answersText(some)}.` : ''
    const [right, wrong] = [true, undefined].map((side) => answers.filter(({ confirms }) => confirms === side))
    const warning = text + offer('wrong', wrong) + offer('right', right)
    if (answers.length > 0 && !this.warnings.has(warning)) this.remedies.push({ warning, text, answers })
    this.warnings.add(warning)
  }

  countOf(reason: string): number {
    return this.reasons.get(reason)?.count ?? 0
  }

  get dropped(): DroppedRows[] {
    return [...this.reasons.values()].sort((a, b) => b.count - a.count)
  }

  /** The reasons in a line, such as "12 position 0,0 (first on line 7)". */
  describe(include: (reason: string) => boolean = () => true): string {
    const where = ({ file, row }: DroppedRows['examples'][number]): string =>
      `line ${row}${this.files.length > 1 ? ` of ${file}` : ''}`
    return this.dropped
      .filter(({ reason }) => include(reason))
      .map(
        ({ reason, count, examples }) =>
          `${reason}: ${plural(count, 'row')}, ${count > 1 ? 'from' : 'on'} ${where(examples[0])}`,
      )
      .join('; ')
  }

  /** `rowsKept` comes from the links themselves, so that a test can check the sum. */
  account(links: number, rowsKept: number): ImportAccount {
    const { files, rowsRead, dropped, ground } = this
    return { files, rowsRead, rowsKept, links, dropped, warnings: [...this.warnings], ...(ground && { ground }) }
  }
}
