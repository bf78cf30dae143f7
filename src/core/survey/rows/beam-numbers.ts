import { MAX_BEAMS } from '../../radio/schema'

/** What tools write for "no beam", where it stands apart from the other numbers. */
const CODES = [99, 127, 255, 511, 999, 1023]

/** The beam numbers that one file uses, as it writes them. */
export class BeamNumbers {
  /** Of those that were read into records. */
  low = Infinity
  high = -Infinity
  /** Whether the file has a column for each, so that beams which nobody heard are among them. */
  areListed = false
  /** Whether more than a stray few rows were dropped for a number that the records had no room for. */
  overflows = false
  /** How often each was named, room or not. The last place counts all beyond `MAX_BEAMS`. */
  private readonly uses = new Float64Array(MAX_BEAMS + 2)
  private total = 0

  note(beam: number, hasRoom: boolean): void {
    this.uses[Math.min(beam, MAX_BEAMS + 1)]++
    this.total++
    if (!hasRoom) return
    if (beam < this.low) this.low = beam
    if (beam > this.high) this.high = beam
  }

  has(beam: number): boolean {
    return this.uses[beam] > 0
  }

  /** The highest number that is a beam. One beyond a wide gap is not, if it is a known code or a few rows' mistake. */
  highestBeam(): number {
    let highest = this.high
    let left = this.uses.slice(Math.max(0, highest + 1)).reduce((sum, count) => sum + count, 0)
    for (let beam = Math.max(0, highest + 1); beam < this.uses.length; left -= this.uses[beam++]) {
      if (!this.has(beam)) continue
      const isCode = CODES.includes(beam) && beam > highest + 16 && !this.has(beam + 1)
      const isStray = (beam > 1.25 * highest + 8 || beam > MAX_BEAMS) && left <= 0.01 * this.total + 1
      if (!isCode && !isStray) highest = beam
    }
    return highest
  }
}

/** Whether the files between them use every number from 1 to their highest. */
export function isUnbroken(files: readonly BeamNumbers[]): boolean {
  const high = Math.max(...files.map((numbers) => numbers.high))
  for (let beam = 1; beam < high; beam++) if (!files.some((numbers) => numbers.has(beam))) return false
  return true
}
