import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { inlineContext } from '../../src/core/common/context'
import { createRng, shuffledIndices } from '../../src/core/common/random'
import { draft } from '../../src/core/learn/draft/draft'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { errorStats } from '../../src/core/learn/validate/score'
import { evaluate } from '../../src/core/model/evaluate'
import { urbanBlockedLossDb } from '../../src/core/radio/path-loss'
import { linkFeatures } from '../../src/core/survey/link-features'
import { takeSurvey } from '../../src/core/survey/take'
import type { Survey } from '../../src/core/survey/types'
import { boundsOf, rangeM } from '../../src/core/world/links'
import { figure, library, printHeader, printRow, verdict } from '../tools'
import { tokyoRooftops } from './cases'
import { readGround, readTest, readTraining } from './files'

const SIZES = [200, 2000, Infinity]
const MOST_DRAFT_DB = 15.5

type Scores = { rmseDb: number; coverage90: number }[]

/** Prints the error on Tokyo's two test files as links are added to the draft, and says whether it never rose. */
export async function runLearningCurve({ dataDir }: { dataDir: string | null }): Promise<boolean> {
  console.log('\nLearning curve: RMSE [dB] on Tokyo at 7 GHz, with buildings, from links drawn at random\n')
  const files = tokyoRooftops(dataDir ?? '')
  if (!dataDir || !existsSync(`${files.train}.csv.gz`)) {
    console.log('These rows need --data.')
    return true
  }
  const survey = await readTraining(`${files.train}.csv.gz`, files.flags)
  const ground = await readGround(survey, files)
  const frequencyGhz = survey.radio.frequencyGhz as number
  const tests = await Promise.all(
    ['test', 'new-sites'].map((name) => readTest(join(dataDir, 'tokyo-7ghz', `${name}.csv.gz`), files.flags, survey)),
  )
  const measuredDb = await Promise.all(tests.map(async (test) => (await linkFeatures(test, inlineContext)).gainDb))
  const print = (label: string, scores: Scores, missed: string[]): boolean => {
    printRow([
      label,
      ...scores.flatMap((each) => [figure(each.rmseDb), figure(100 * each.coverage90, 1)]),
      verdict(missed),
    ])
    return missed.length === 0
  }
  printHeader(['Links', 'Surveyed sites', '90 % covers', 'New sites', '90 % covers', 'Holds'])

  const urbanDb = (test: Survey): Float32Array =>
    new Float32Array(test.count).map(
      (_, link) => -urbanBlockedLossDb(rangeM(test, link), frequencyGhz, test.rx[3 * link + 2]),
    )
  print(
    '0, TR 38.901 UMa NLOS',
    tests.map((test, i) => ({ ...errorStats(urbanDb(test), measuredDb[i]), coverage90: NaN })),
    [],
  )
  const drafted = draft({ ...ground, frame: survey.frame, bounds: boundsOf(survey) }, { frequencyGhz })
  let before: Scores = await Promise.all(tests.map((test) => evaluate(drafted, test, inlineContext)))
  const held = [
    print(
      `0, \`draft\`, at most ${MOST_DRAFT_DB} from new sites`,
      before,
      before[1].rmseDb <= MOST_DRAFT_DB ? [] : ['RMSE'],
    ),
  ]

  const order = shuffledIndices(survey.count, createRng(1))
  const pool = library().startPool()
  try {
    for (const size of SIZES) {
      const rows = order.slice(0, Math.min(size, survey.count)).sort()
      const part = takeSurvey(survey, rows)
      const model = await pool.run(library().fitJob, { survey: part, options: { ...DEFAULT_FIT_SETTINGS, ...ground } })
      const scores = await Promise.all(tests.map((test) => evaluate(model, test, inlineContext)))
      held.push(
        print(
          rows.length.toLocaleString('en'),
          scores,
          scores.some(({ rmseDb }, i) => !(rmseDb <= before[i].rmseDb)) ? ['it rose'] : [],
        ),
      )
      before = scores
    }
  } finally {
    await pool.close()
  }
  return held.every(Boolean)
}
