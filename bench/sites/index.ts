import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { inlineContext } from '../../src/core/common/context'
import { quantile } from '../../src/core/common/math'
import { locateSites } from '../../src/core/learn/sites/locate'
import { isInside } from '../../src/core/learn/sites/posterior'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { evaluate } from '../../src/core/model/evaluate'
import { fit } from '../../src/core/model/fit'
import type { RadioSite } from '../../src/core/radio/sites'
import { type ImportOptions, importOptionsSchema } from '../../src/core/survey/options'
import { networkOf } from '../../src/core/survey/sites/network'
import type { Survey } from '../../src/core/survey/types'
import { createFrameTransform } from '../../src/core/world/frame'
import { readHeldOut, readSurvey } from '../../src/main/import/read-survey'
import { printHeader, printRow } from '../tools'
import { fewReadingsRows, withUnknownSites } from './few-readings'
import { servingLogRows } from './serving-logs'

/** The most that a fit may lose by not being told where the sites are. */
const MOST_LOSS_DB = 0.5

const read = async (path: string, options: Partial<ImportOptions> = {}): Promise<Survey> =>
  (await readSurvey([{ path, name: path }], importOptionsSchema.parse(options), inlineContext)).survey

/** A copy of a file with nothing of the transmitter but its id. */
function withoutSites(path: string, copy: string): string {
  const rows = gunzipSync(readFileSync(path))
    .toString()
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
  const isKept = rows[0].map((header) => header === 'tx_id' || !header.startsWith('tx_'))
  writeFileSync(copy, rows.map((row) => row.filter((_, column) => isKept[column]).join()).join('\n'))
  return copy
}

async function rmseDb(survey: Survey, path: string): Promise<number> {
  const model = await fit(survey, { ...DEFAULT_FIT_SETTINGS, buildings: null }, inlineContext)
  const test = await readHeldOut([{ path, name: path }], importOptionsSchema.parse({}), inlineContext, model)
  return (await evaluate(model, test.survey, inlineContext)).rmseDb
}

/** Each survey has its own frame, so the two are compared by way of latitude and longitude. */
function missesOf(located: Survey, given: Survey): { site: RadioSite; missM: number; inside: boolean }[] {
  const [from, to] = [given, located].map(({ frame }) => createFrameTransform(frame))
  return networkOf(given).sites.map((truth) => {
    const site = networkOf(located).sites.find(({ name }) => name === truth.name) as RadioSite
    const { latDeg, lonDeg } = from.toLatLon(truth.x, truth.y)
    const { x, y } = to.fromLatLon(latDeg, lonDeg)
    const inside = site.uncertainty !== null && isInside(site.uncertainty, x - site.x, y - site.y)
    return { site, missM: Math.hypot(x - site.x, y - site.y), inside }
  })
}

function printTable(header: string[], rows: string[][]): void {
  printHeader(header)
  for (const row of rows) printRow(row)
  console.log()
}

async function benchDuke(folder: string): Promise<boolean> {
  const scratch = mkdtempSync(join(tmpdir(), 'beamscape-sites-'))
  try {
    const paths = ['train', 'test'].map((part) => join(folder, `${part}.csv.gz`))
    const [bareTrain, bareTest] = paths.map((path, i) => withoutSites(path, join(scratch, `${i}.csv`)))
    const [given, located] = [await read(paths[0]), await locateSites(await read(bareTrain), inlineContext)]
    const [withDb, withoutDb] = [await rmseDb(given, paths[1]), await rmseDb(located, bareTest)]
    const holds = withoutDb - withDb <= MOST_LOSS_DB
    printTable(
      ['Duke', 'Test RMSE [dB]', 'Holds'],
      [
        ['with positions, heights and azimuths', withDb.toFixed(2), ''],
        ['with cell ids only', withoutDb.toFixed(2), holds ? 'yes' : `**no**: over ${MOST_LOSS_DB} dB more`],
      ],
    )
    printTable(
      ['Cell', 'From the true site [m]', '90 % radius [m]', 'Inside the ellipse'],
      missesOf(located, given).map(({ site, missM, inside }) => [
        site.name,
        missM.toFixed(0),
        String(site.uncertainty?.majorM.toFixed(0)),
        inside ? 'yes' : 'no',
      ]),
    )
    return holds
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

const OTHERS = [
  { folder: 'tokyo-7ghz', options: { crs: 'EPSG:32654' } },
  { folder: 'powder', options: {} },
  { folder: 'salt-lake', options: {} },
]

async function locatingRow(name: string, given: Survey): Promise<string[]> {
  const misses = missesOf(await locateSites(withUnknownSites(given), inlineContext), given)
  const missesM = [0.5, 1].map((share) =>
    quantile(
      misses.map(({ missM }) => missM),
      share,
    ).toFixed(0),
  )
  return [name, String(misses.length), ...missesM, String(misses.filter(({ inside }) => inside).length)]
}

/** Prints how well sites are located, and says whether Duke's fit holds without its positions. */
export async function runSites({ dataDir }: { dataDir: string | null }): Promise<boolean> {
  if (!dataDir || !existsSync(join(dataDir, 'duke'))) {
    console.log('Locating sites was not checked: it needs --data, with a folder duke.')
    return true
  }
  const holds = await benchDuke(join(dataDir, 'duke'))
  const rows: string[][] = []
  for (const { folder, options } of OTHERS) {
    const path = join(dataDir, folder, 'train.csv.gz')
    if (existsSync(path)) rows.push(await locatingRow(folder, await read(path, options)))
  }
  printTable(['Survey', 'Sites', 'Median miss [m]', 'Largest [m]', 'Inside their ellipse'], rows)
  printTable(['Few readings', 'Reported [dB]', 'Found [dB]', '90 % covers'], await fewReadingsRows(dataDir))
  printTable(
    ['Serving cells of', 'Sites', 'Best server [%]', 'Its signal [dB]', 'Rivals [dB]', 'SIR [dB]'],
    await servingLogRows(dataDir),
  )
  return holds
}
