import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { inlineContext } from '../../src/core/common/context'
import { dbToPower, mean, powerToDb } from '../../src/core/common/math'
import { signalsDbm } from '../../src/core/learn/predictions'
import { findFloors } from '../../src/core/learn/sites/floors'
import { locateSites } from '../../src/core/learn/sites/locate'
import { linkPowersDbm } from '../../src/core/learn/sites/readings'
import { restoreServer } from '../../src/core/learn/sites/shortfalls'
import { findStuck } from '../../src/core/learn/sites/stuck'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { fit } from '../../src/core/model/fit'
import type { FittedModel } from '../../src/core/model/model'
import { createPredictor } from '../../src/core/model/predictor'
import { siteLinks } from '../../src/core/plan/maps/site-links'
import { linksOfSites, siteOfLinks } from '../../src/core/radio/sites'
import { networkOf, withNetwork } from '../../src/core/survey/sites/network'
import { takeSurvey } from '../../src/core/survey/take'
import { placesOf } from '../../src/core/survey/tracks'
import type { Survey } from '../../src/core/survey/types'
import { pointAt } from '../../src/core/world/links'
import { readTest, readTraining } from '../accuracy/files'
import { blockTrials, withUnknownSites } from './few-readings'

const HYSTERESIS_DB = 3
/** No modem tells a higher ratio apart. */
const MOST_SIR_DB = 30

const fitted = (survey: Survey): Promise<FittedModel> =>
  fit(survey, { ...DEFAULT_FIT_SETTINGS, buildings: null }, inlineContext)

/** The model as it is, and as it would be had it not seen that the log was of serving cells. */
const bothWays = (model: FittedModel): FittedModel[] => [
  model,
  { ...model, network: model.network && { ...model.network, shortfalls: null } },
]

/** One power for each link, sent by the fixed end. */
function asDownlink(survey: Survey, sitesReceive: boolean): Survey {
  const { tx, rx, rxIds, radio } = survey
  return {
    ...survey,
    ...(sitesReceive && { tx: rx, rx: tx, txIds: rxIds, rxIds: null }),
    ...{ beamCount: 1, powerDbm: Float32Array.from(linkPowersDbm(survey)), radio: { ...radio, antenna: null } },
    network: undefined,
  }
}

/** At each place, the first link of each cell that `counts`. */
function cellsByPlace(survey: Survey, counts: (name: string) => boolean): number[][] {
  const nameOf = (link: number): string => survey.txIds?.names[survey.txIds.index[link]] ?? ''
  return placesOf(survey)
    .map((rows) => [...rows].filter((link) => rows.find((each) => nameOf(each) === nameOf(link)) === link))
    .map((rows) => rows.filter((link) => counts(nameOf(link)) && !Number.isNaN(survey.powerDbm[link])))
    .filter(({ length }) => length > 0)
}

const gapM = ({ rx }: Survey, a: number, b: number): number =>
  Math.hypot(rx[3 * a] - rx[3 * b], rx[3 * a + 1] - rx[3 * b + 1])

/** What a phone would log on its way to the nearest place that it hasn't been to, and on to the next. */
function servingLog(survey: Survey, places: number[][]): Survey {
  const { powerDbm, txIds } = survey
  const left = new Set(places)
  const rows: number[] = []
  for (let last = places[0][0]; left.size > 0; rows.push(last)) {
    const next = [...left].reduce((a, b) => (gapM(survey, last, b[0]) < gapM(survey, last, a[0]) ? b : a))
    const cell = txIds?.index[last]
    const pullDbm = (link: number): number => powerDbm[link] + (txIds?.index[link] === cell ? HYSTERESIS_DB : 0)
    last = next.reduce((a, b) => (pullDbm(b) > pullDbm(a) ? b : a))
    left.delete(next)
  }
  return takeSurvey(survey, rows)
}

/** How often the best server is right [%], and the mean errors of its signal, of the second and third cells' and of the SIR. */
function scoreServers(model: FittedModel, test: Survey, places: number[][]): number[] {
  const predicted = createPredictor(model)(test)
  for (const rows of places) restoreServer(predicted, rows)
  const predictedDbm = signalsDbm(predicted)
  const ranked = (rows: number[], dbm: Float32Array): number[] => [...rows].sort((a, b) => dbm[b] - dbm[a])
  const sirDb = (rows: number[], dbm: Float32Array): number => {
    const [best, ...others] = ranked(rows, dbm)
    return Math.min(MOST_SIR_DB, dbm[best] - powerToDb(others.reduce((sum, link) => sum + dbToPower(dbm[link]), 0)))
  }
  const rivals = places.flatMap((rows) => ranked(rows, test.powerDbm).slice(1, 3))
  return [
    100 * mean(places.map((rows) => +(ranked(rows, predictedDbm)[0] === ranked(rows, test.powerDbm)[0]))),
    mean(
      places.map((rows) => predictedDbm[ranked(rows, predictedDbm)[0]] - test.powerDbm[ranked(rows, test.powerDbm)[0]]),
    ),
    mean(rivals.map((link) => predictedDbm[link] - test.powerDbm[link])),
    mean(places.map((rows) => sirDb(rows, predictedDbm) - sirDb(rows, test.powerDbm))),
  ]
}

/** A percentage, then decibels. */
const sideBySide = (now: number[], plain: number[]): string[] =>
  now.map((value, i) => `${value.toFixed(Math.min(i, 1))} (${plain[i].toFixed(Math.min(i, 1))})`)

async function cutLogRows(dataDir: string, prefix: string): Promise<string[][]> {
  const given = await readTraining(join(dataDir, `${prefix}train.csv.gz`), {})
  const measured = await readTest(join(dataDir, `${prefix}test.csv.gz`), {}, given)
  const [whole, test] = [given, measured].map((survey) => asDownlink(survey, networkOf(given).end === 'rx'))
  const stuck = findStuck(given, findFloors(given)).map(({ name }) => name)
  const log = servingLog(
    whole,
    cellsByPlace(whole, (name) => !stuck.includes(name)),
  )
  const heard = new Set(networkOf(log).sites.map(({ name }) => name))
  const places = cellsByPlace(test, (name) => heard.has(name)).filter(({ length }) => length > 1)
  const rows: string[][] = []
  for (const survey of [log, await locateSites(withUnknownSites(log), inlineContext)]) {
    const asked = withNetwork(test, networkOf(survey))
    const [now, plain] = bothWays(await fitted(survey)).map((model) => scoreServers(model, asked, places))
    rows.push([prefix, survey === log ? 'given' : 'located', ...sideBySide(now, plain)])
  }
  return rows
}

/** How often a map names the cell that served, among those of its frequency. Only that one was measured. */
async function phoneLogRow(dataDir: string, file: string): Promise<string[]> {
  const survey = await readTraining(join(dataDir, file), {})
  const scores: { isHit: boolean; errorDb: number }[][] = [[], []]
  for (const { train, test } of blockTrials(survey)) {
    const located = await locateSites(takeSurvey(survey, train), inlineContext)
    const models = bothWays(await fitted(located))
    const network = networkOf(located)
    const [siteOf, rowsOf] = [siteOfLinks(network, survey), linksOfSites(network, located)]
    for (const link of test) {
      const own = network.sites[siteOf[link]]
      const cells = network.sites.filter(({ carrier }, site) => carrier === own.carrier && rowsOf[site].length > 0)
      const links = siteLinks(cells, [pointAt(survey.rx, link)])
      models.forEach((model, way) => {
        const predicted = createPredictor(model)(links)
        restoreServer(predicted, [...cells.keys()])
        const dbm = signalsDbm(predicted)
        const best = dbm.indexOf(Math.max(...dbm))
        scores[way].push({ isHit: cells[best] === own, errorDb: dbm[best] - survey.powerDbm[link] })
      })
    }
  }
  const [now, plain] = scores.map((all) => [
    100 * mean(all.map(({ isHit }) => +isHit)),
    mean(all.map(({ errorDb }) => errorDb)),
  ])
  return [file, 'located', ...sideBySide(now, plain), '–', '–']
}

const CUT_FROM = ['powder/', 'deepmimo/denver-', 'deepmimo/indianapolis-', 'deepmimo/oklahoma-']
const PHONE_LOG = 'logs/gnettrack.txt'

/** For logs of serving cells: the best server, its rivals and the SIR, and in brackets the same without shortfalls. */
export async function servingLogRows(dataDir: string): Promise<string[][]> {
  const rows: string[][] = []
  for (const prefix of CUT_FROM.filter((each) => existsSync(join(dataDir, `${each}train.csv.gz`))))
    rows.push(...(await cutLogRows(dataDir, prefix)))
  return existsSync(join(dataDir, PHONE_LOG)) ? [...rows, await phoneLogRow(dataDir, PHONE_LOG)] : rows
}
