import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { type AutoFit, fitFile, openFit } from './fits'
import { beamscape, costText, type SpeedRow } from './measure'

/** How many of the model's ground cells the links cross in all. */
function lengthInCells({ survey: { tx, rx, count }, model }: AutoFit): number {
  let metres = 0
  for (let at = 0; at < tx.length; at += 3) metres += Math.abs(rx[at] - tx[at]) + Math.abs(rx[at + 1] - tx[at + 1])
  return count + metres / model.heights.grid.cellM
}

/** `auto` on a larger survey, given as flags of `simulate`, against its fit at Table I's size. */
export async function scalingRow(work: string, flags: string[], base: AutoFit, folder: string): Promise<SpeedRow> {
  const csv = join(folder, 'large.csv')
  beamscape('simulate', ...flags, '-o', csv)
  const large = await openFit(csv, fitFile(csv))
  rmSync(csv)
  const length = lengthInCells(large) / lengthInCells(base)
  const [time, memory] = [large.seconds / base.seconds, large.peakBytes / base.peakBytes]
  return {
    work,
    measured: costText(large),
    against:
      `time ${time.toFixed(1)} × and memory ${memory.toFixed(1)} × for ${length.toFixed(1)} × the length in cells ` +
      `(${large.model.heights.grid.cellM} m cells, from ${base.model.heights.grid.cellM} m)`,
    bar: 'no faster than the length, under 4 GB',
    holds: time <= length && memory <= length && large.peakBytes < 4e9,
  }
}
