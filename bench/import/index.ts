import { createReadStream, createWriteStream, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { pipeline } from 'node:stream/promises'
import { formatCount } from '../../src/main/cli/format'
import { beamscape, costText } from '../speed/measure'
import { benchFlightJoin } from './flight-join'

const MOST_BYTES = 1e9

async function* longForm(widePath: string): AsyncGenerator<string> {
  let header: string[] | undefined
  for await (const line of createInterface(createReadStream(widePath))) {
    const cells = line.split(',')
    if (header) {
      const positions = cells.slice(0, 6).join(',')
      const first = header.indexOf('rsrp_0')
      yield cells
        .slice(first, first + 64)
        .map((dbm, beam) => `${positions},${beam},${dbm}\n`)
        .join('')
    } else yield `${(header = cells).slice(0, 6).join(',')},beam,rsrp_dbm\n`
  }
}

/** Table I's survey with a row for each beam: its memory, and whether it gives the wide file's model. */
async function benchLongForm(folder: string): Promise<boolean> {
  const [wide, long] = ['wide.csv', 'long.csv'].map((name) => join(folder, name))
  beamscape('simulate', '--scenario', 'paper', '-o', wide)
  await pipeline(longForm(wide), createWriteStream(long))
  const inspected = beamscape<{ rowsRead: number }>('inspect', long)
  const [fromWide, fromLong] = [wide, long].map((path) => {
    const flags = ['--tx-power', '30', '--method', 'paper', '--cell', '5', '-o', join(folder, 'site.beamscape')]
    const { los, nlos, validation } = beamscape<Record<string, unknown>>('fit', path, ...flags).output
    return JSON.stringify([los, nlos, validation])
  })
  const size = `${formatCount(inspected.output.rowsRead)} rows, ${Math.round(statSync(long).size / 1e6)} MB`
  const met = inspected.peakBytes < MOST_BYTES && fromWide === fromLong
  console.log(
    `Long form (${size}): ${costText(inspected)}; its model ${fromWide === fromLong ? 'equals' : 'DIFFERS FROM'} the wide file's. Bar: under 1 GB. ${met ? 'Met' : 'MISSED'}.`,
  )
  return met
}

/** Prints a line for each check, and says whether all were met. The flight needs `logs/dji-flight.csv` in `dataDir`. */
export async function runImport({ dataDir }: { dataDir?: string | null }): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), 'beamscape-import-'))
  try {
    const flight = dataDir && join(dataDir, 'logs/dji-flight.csv')
    const joined = flight && existsSync(flight) ? await benchFlightJoin(flight, folder) : true
    return (await benchLongForm(folder)) && joined
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
