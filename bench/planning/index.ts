import { inlineContext, type WorkContext } from '../../src/core/common/context'
import { mean, quantile } from '../../src/core/common/math'
import { PRESETS, type Scenario } from '../../src/core/simulate/scenario'
import { simulate } from '../../src/core/simulate/simulate'
import { formatFixed, formatPercent, formatTable } from '../../src/main/cli/format'
import { fitAuto, nextFlight, type FlightResult } from './next-flight'
import { placementShortfalls, type Shortfall } from './placement'
import { servedShares, type Served } from './relays'

interface PlanningOptions {
  context?: WorkContext
}

/** The methods were chosen on cities with seeds under 100. */
const FIRST_SEED = 1001
/** Many relay positions, as the error of a sparse survey differs much from one to the next. */
const TEST_LINKS = { testRelays: 60, testUes: 200 }
const PLACEMENT = { cities: 3, relays: 49, ues: 2000, pairs: 15, barDb: 2 }
const RELAYS = { cities: 5, relays: 20, ues: 1000, firstSeed: 2001, barPoints: 5 }
const TEAM = { bases: 2, relays: 3, ues: 60 }
/** From where even a clear hop must be short, to where only a blocked one fails. */
const THRESHOLDS_DBM = [-55, -60, -65]
const FLIGHT = { cities: 10, relays: 5, ues: 500, waypoints: 5, randomFlights: 2 }

const citiesOf = (
  { cities, relays, ues }: { cities: number; relays: number; ues: number },
  firstSeed = FIRST_SEED,
): Scenario[] =>
  Array.from({ length: cities }, (_, i) => ({
    ...PRESETS.rotated.scenario,
    ...TEST_LINKS,
    relays,
    ues,
    seed: firstSeed + i,
  }))

async function benchPlacement(context: WorkContext): Promise<boolean> {
  const shortfalls: Shortfall[] = []
  for (const scenario of citiesOf(PLACEMENT)) {
    const model = await fitAuto((await simulate(scenario, context)).survey, context)
    shortfalls.push(...(await placementShortfalls(scenario, model, PLACEMENT.pairs, context)))
  }
  const row = (label: string, key: keyof Shortfall): string[] => {
    const lostDb = shortfalls.map((each) => each[key])
    const figures = [mean(lostDb), quantile(lostDb, 0.5), quantile(lostDb, 1)].map((db) => formatFixed(db))
    return [label, ...figures, formatPercent(mean(lostDb.map((db) => Number(db > 6))))]
  }
  const met = mean(shortfalls.map(({ placeDb }) => placeDb)) <= PLACEMENT.barDb
  console.log(
    `\nRelay placement: ${PLACEMENT.cities} rotated cities of ${PLACEMENT.relays} × ${PLACEMENT.ues} links, ` +
      `${PLACEMENT.pairs} pairs of a base and a UE in each\n` +
      formatTable([
        ['Weaker hop below the true best [dB]', 'mean', 'median', 'worst', 'over 6 dB'],
        row('place', 'placeDb'),
        row('peak of the predicted gain', 'naiveDb'),
        row('midpoint', 'midpointDb'),
      ]) +
      `\nBar: a mean of at most ${PLACEMENT.barDb} dB. ${met ? 'Met' : 'MISSED'}.`,
  )
  return met
}

async function benchRelays(context: WorkContext): Promise<boolean> {
  const results: Served[][] = THRESHOLDS_DBM.map(() => [])
  for (const scenario of citiesOf(RELAYS, RELAYS.firstSeed)) {
    const model = await fitAuto((await simulate(scenario, context)).survey, context)
    for (const [i, thresholdDbm] of THRESHOLDS_DBM.entries())
      results[i].push(...(await servedShares(scenario, model, { ...TEAM, thresholdDbm }, context)))
  }
  const behind = results.map((shares) => shares.map(({ greedy, placed }) => 100 * (greedy - placed)))
  const rows = results.map((shares, i) => [
    `${THRESHOLDS_DBM[i]} dBm`,
    ...(['baseAlone', 'greedy', 'placed', 'expected'] as const).map((key) =>
      formatPercent(mean(shares.map((each) => each[key]))),
    ),
    ...[mean(behind[i]), Math.max(...behind[i])].map((points) => formatFixed(points, 1)),
  ])
  const met = behind.every((points) => mean(points) <= RELAYS.barPoints)
  console.log(
    `\n${TEAM.relays} relays for ${TEAM.ues} UEs: ${RELAYS.cities} rotated cities of ${RELAYS.relays} × ${RELAYS.ues} links, ` +
      `${TEAM.bases} bases in each\n` +
      formatTable([
        [
          'Served in the true city',
          'base alone',
          'greedy on the truth',
          'place',
          'place expected',
          'points behind',
          'worst',
        ],
        ...rows,
      ]) +
      `\nBar: a mean of at most ${RELAYS.barPoints} points behind. ${met ? 'Met' : 'MISSED'}.`,
  )
  return met
}

async function benchNextFlight(context: WorkContext): Promise<boolean> {
  const results: FlightResult[] = []
  for (const scenario of citiesOf(FLIGHT)) results.push(await nextFlight(scenario, FLIGHT, context))
  const keys = ['beforeDb', 'randomDb', 'suggestedDb'] as const
  const [beforeDb, randomDb, suggestedDb] = keys.map((key) => mean(results.map((result) => result[key])))
  const savedDb = results.map((result) => result.randomDb - result.suggestedDb)
  const standardErrorDb = Math.sqrt(mean(savedDb.map((db) => (db - mean(savedDb)) ** 2)) / (savedDb.length - 1))
  const met = suggestedDb < randomDb
  console.log(
    `\nNext flight: ${FLIGHT.waypoints} waypoints added to ${FLIGHT.relays} × ${FLIGHT.ues} links in a rotated city\n` +
      formatTable([
        ['RMSE [dB]', 'before', `random (mean of ${FLIGHT.randomFlights})`, 'suggested'],
        ...results.map((result, i) => [`seed ${FIRST_SEED + i}`, ...keys.map((key) => formatFixed(result[key]))]),
        ['mean', ...[beforeDb, randomDb, suggestedDb].map((db) => formatFixed(db))],
      ]) +
      `\nRandom minus suggested: ${formatFixed(mean(savedDb))} dB, with a standard error of ${formatFixed(standardErrorDb)}.` +
      `\nBar: suggested below random. ${met ? 'Met' : 'MISSED'}.`,
  )
  return met
}

/** Prints the tables, and says whether their bars were met. Its cities are simulated, so it reads no data. */
export async function runPlanning({ context = inlineContext }: PlanningOptions = {}): Promise<boolean> {
  return [await benchPlacement(context), await benchRelays(context), await benchNextFlight(context)].every(Boolean)
}
