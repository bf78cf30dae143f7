import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { allRows, thinRows } from '../../src/core/common/arrays'
import { inlineContext } from '../../src/core/common/context'
import { createRng, shuffledIndices } from '../../src/core/common/random'
import { locateSites } from '../../src/core/learn/sites/locate'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { groupBySquare } from '../../src/core/learn/validate/groups'
import { evaluate } from '../../src/core/model/evaluate'
import { fit } from '../../src/core/model/fit'
import { linksOfSites, type RadioSite, USUAL_SITE_HEIGHT_M } from '../../src/core/radio/sites'
import { networkOf, withNetwork } from '../../src/core/survey/sites/network'
import { takeSurvey } from '../../src/core/survey/take'
import type { Survey } from '../../src/core/survey/types'
import { boundsOfEnds } from '../../src/core/world/links'
import { readTraining } from '../accuracy/files'

interface Trial {
  train: Int32Array
  test: Int32Array
}

const PHONE = { blockM: 70, folds: 8, deals: 3 }
const THINNED = { readingsEach: 10, draws: 8, testLinks: 2000 }

export function withUnknownSites(survey: Survey): Survey {
  const network = networkOf(survey)
  const sites = network.sites.map((site): RadioSite => ({ ...site, z: USUAL_SITE_HEIGHT_M, position: 'unknown' }))
  return { ...survey, network: { ...network, sites } }
}

/** Folds of blocks. A cell that a fold never heard is on no map of its, and is not asked about. */
export function blockTrials(survey: Survey): Trial[] {
  const { count, ofLink } = groupBySquare(survey.rx, boundsOfEnds(survey.rx), PHONE.blockM)
  const cellOf = (link: number): number | undefined => survey.txIds?.index[link]
  return Array.from({ length: PHONE.deals * PHONE.folds }, (_, i) => {
    const order = shuffledIndices(count, createRng(1 + Math.floor(i / PHONE.folds)))
    const isHeld = (link: number): boolean => order[ofLink[link]] % PHONE.folds === i % PHONE.folds
    const train = allRows(survey.count).filter((link) => !isHeld(link))
    const heard = new Set(Array.from(train, cellOf))
    return { train, test: allRows(survey.count).filter((link) => isHeld(link) && heard.has(cellOf(link))) }
  })
}

function thinnedTrials(survey: Survey): Trial[] {
  const bySite = linksOfSites(networkOf(survey), survey)
  return Array.from({ length: THINNED.draws }, (_, draw) => {
    const rng = createRng(1 + draw)
    const drawn = new Set(
      bySite.flatMap((rows) =>
        [...shuffledIndices(rows.length, rng).slice(0, THINNED.readingsEach)].map((i) => rows[i]),
      ),
    )
    const others = allRows(survey.count).filter((link) => !drawn.has(link))
    return { train: Int32Array.from(drawn).sort(), test: thinRows(others, THINNED.testLinks) }
  })
}

async function scoreTrials(survey: Survey, trials: Trial[]): Promise<string[]> {
  const sums = { links: 0, reported: 0, found: 0, covered: 0 }
  for (const { train, test } of trials) {
    const located = await locateSites(takeSurvey(survey, train), inlineContext)
    const model = await fit(located, { ...DEFAULT_FIT_SETTINGS, buildings: null }, inlineContext)
    const asked = withNetwork(takeSurvey(survey, test), networkOf(located))
    const { links, rmseDb, coverage90 } = await evaluate(model, asked, inlineContext)
    sums.links += links
    sums.reported += links * model.validation.rmseDb ** 2
    sums.found += links * rmseDb ** 2
    sums.covered += links * coverage90
  }
  const errorsDb = [sums.reported, sums.found].map((squares) => Math.sqrt(squares / sums.links).toFixed(1))
  return [...errorsDb, ((100 * sums.covered) / sums.links).toFixed(0)]
}

const SURVEYS = [
  { file: 'logs/gnettrack.txt', flags: {}, trialsOf: blockTrials },
  { file: 'duke/train.csv.gz', flags: {}, trialsOf: thinnedTrials },
  { file: 'tokyo-7ghz/train.csv.gz', flags: { crs: 'EPSG:32654' }, trialsOf: thinnedTrials },
  { file: 'powder/train.csv.gz', flags: {}, trialsOf: thinnedTrials },
]

/** For sites located from a few readings each: the RMSE that the fit reports, then the RMSE and coverage on other links. */
export async function fewReadingsRows(dataDir: string): Promise<string[][]> {
  const rows: string[][] = []
  for (const { file, flags, trialsOf } of SURVEYS.filter((each) => existsSync(join(dataDir, each.file)))) {
    const survey = withUnknownSites(await readTraining(join(dataDir, file), flags))
    rows.push([file, ...(await scoreTrials(survey, trialsOf(survey)))])
  }
  return rows
}
