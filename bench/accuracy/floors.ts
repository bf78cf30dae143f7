import { inlineContext } from '../../src/core/common/context'
import { mean } from '../../src/core/common/math'
import { fitAuto } from '../../src/core/learn/auto/fit-auto'
import { signalsDbm } from '../../src/core/learn/predictions'
import { findFloors } from '../../src/core/learn/sites/floors'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { errorStats, losScores } from '../../src/core/learn/validate/score'
import { fit } from '../../src/core/model/fit'
import type { Model } from '../../src/core/model/model'
import { createPredictor } from '../../src/core/model/predictor'
import { PRESETS } from '../../src/core/simulate/scenario'
import { simulate } from '../../src/core/simulate/simulate'
import type { Survey } from '../../src/core/survey/types'
import { figure, printHeader, printRow, verdict } from '../tools'
import { SEEDS, SPARSE } from './cases'

const SCENARIO = {
  ...PRESETS.rotated.scenario,
  ...SPARSE,
  arrayColumns: 1,
  arrayRows: 1,
  element: 'isotropic',
} as const
/** The first sets the bar. The last has none, and shows where censoring stops being enough. */
const RECEIVERS = [
  { label: 'No floor', noiseFloorDbm: null, clipDbm: -Infinity },
  { label: 'Noise at −100 dBm', noiseFloorDbm: -100, clipDbm: -Infinity },
  { label: 'Noise at −93 dBm', noiseFloorDbm: -93, clipDbm: -Infinity },
  { label: 'Clips at −100 dBm', noiseFloorDbm: null, clipDbm: -100 },
  { label: 'Clips at −93 dBm', noiseFloorDbm: null, clipDbm: -93 },
  { label: 'Noise at −70 dBm', noiseFloorDbm: -70, clipDbm: -Infinity },
]
const MOST_LOSS_DB = 0.5

/** The signal's RMSE, and the percentage of links in the wrong class. */
function score(model: Model, test: Survey): number[] {
  const predicted = createPredictor(model)(test)
  const errorRate = test.losTruth ? losScores(predicted.pLos, test.losTruth)?.errorRate : NaN
  return [errorStats(signalsDbm(predicted), test.powerDbm).rmseDb, 100 * (errorRate ?? NaN)]
}

/** Prints what a receiver's floor costs, with and without censoring, and says whether censoring makes up for it. */
export async function runFloors(): Promise<boolean> {
  console.log('\nNoise floors: against the true mean signal, with no beams; means of 3 cities\n')
  printHeader([
    'Receiver',
    'At the floor [%]',
    'RMSE [dB]',
    'Wrong class [%]',
    'Uncensored: RMSE',
    'Wrong class',
    'Holds',
  ])
  const options = { ...DEFAULT_FIT_SETTINGS, buildings: null }
  const held: boolean[] = []
  let mostDb: number | undefined
  for (const [row, { label, noiseFloorDbm, clipDbm }] of RECEIVERS.entries()) {
    const cities: number[][] = []
    const shares: number[] = []
    for (const seed of SEEDS) {
      const { survey, test } = await simulate({ ...SCENARIO, noiseFloorDbm, seed }, inlineContext)
      const read = { ...survey, powerDbm: survey.powerDbm.map((dbm) => Math.max(clipDbm, dbm)) }
      const models = [await fit(read, options, inlineContext), await fitAuto(read, null, options, inlineContext)]
      shares.push(findFloors(read)[0]?.share ?? 0)
      cities.push(models.flatMap((model) => score(model, test)))
    }
    const means = cities[0].map((_, column) => mean(cities.map((scores) => scores[column])))
    mostDb ??= means[0] + MOST_LOSS_DB
    const hasBar = row > 0 && row < RECEIVERS.length - 1
    const holds = means[0] <= mostDb
    if (hasBar) held.push(holds)
    printRow([
      label,
      figure(100 * mean(shares), 0),
      ...means.map((value, column) => figure(value, column % 2 ? 1 : 2)),
      hasBar ? verdict(holds ? [] : ['RMSE']) : '–',
    ])
  }
  return held.every(Boolean)
}
