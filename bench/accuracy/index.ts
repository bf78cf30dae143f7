import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { mean } from '../../src/core/common/math'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { evaluate } from '../../src/core/model/evaluate'
import { inlineContext } from '../../src/core/common/context'
import type { Model } from '../../src/core/model/model'
import type { Survey } from '../../src/core/survey/types'
import type { Pool } from '../../src/main/pool/pool'
import { figure, findPython, library, missesCoverage, printHeader, printRow, verdict } from '../tools'
import { type Case, listCases, type Trial } from './cases'
import { PEERS, type PeerScores, scorePeers } from './peers'

const MOST_CALIBRATION_ERROR = 0.05
/** A peer may be this far ahead, which is less than folds differ by. */
const PEER_MARGIN_DB = 0.1

/** NaN stands for what could not be measured. */
interface Scores extends PeerScores {
  auto: number
  paper: number
  calibrationError: number
  coverage: number
}

/** Cases that test one survey on several files share its models. */
const fitted = new WeakMap<Survey, Promise<Model[]>>()

async function fitMethods({ survey, buildings, terrain }: Trial, pool: Pool): Promise<Model[]> {
  const options = { ...DEFAULT_FIT_SETTINGS, buildings, terrain }
  return [
    await pool.run(library().fitJob, { survey, options }),
    await pool.run(library().fitJob, { survey, options: { ...options, method: 'paper' } }),
  ]
}

async function scoreMethods(trial: Trial, pool: Pool): Promise<Omit<Scores, keyof PeerScores>> {
  const { survey, test, measured } = trial
  const models = fitted.get(survey) ?? fitMethods(trial, pool)
  fitted.set(survey, models)
  const [auto, paper] = await models
  const tested = await evaluate(auto, test, inlineContext)
  const covered = measured === test ? tested : measured && (await evaluate(auto, measured, inlineContext))
  return {
    auto: tested.rmseDb,
    paper: (await evaluate(paper, test, inlineContext)).rmseDb,
    calibrationError: tested.los?.calibrationError ?? NaN,
    coverage: covered?.coverage90 ?? NaN,
  }
}

/** What a case misses, in words. A comparison with NaN is false, so nothing unmeasured counts as missed. */
function misses(scores: Scores, mostDb: number): string[] {
  const { auto, paper, calibrationError, coverage } = scores
  return [
    ...(auto > mostDb || Number.isNaN(auto) ? ['RMSE'] : []),
    ...PEERS.filter((peer) => auto > scores[peer] + PEER_MARGIN_DB),
    ...(auto > paper ? ['paper'] : []),
    ...(calibrationError > MOST_CALIBRATION_ERROR ? ['calibration'] : []),
    ...(missesCoverage(coverage) ? ['coverage'] : []),
  ]
}

/** Prints the accuracy table row by row, and says whether every bar held. `only` names the cases to run. */
export async function runAccuracy({
  dataDir,
  only,
}: {
  dataDir: string | null
  only: string[] | null
}): Promise<boolean> {
  const python = findPython('sklearn, scipy')
  const folder = mkdtempSync(join(tmpdir(), 'beamscape-accuracy-'))
  const pool = library().startPool()
  const rmseOf = new Map<string, number>()

  async function run({ name, label, bar, trials }: Case): Promise<boolean> {
    const all: Scores[] = []
    for await (const trial of trials()) {
      const noPeers = { knn: NaN, trees: NaN, kriging: NaN }
      const [own, peers] = await Promise.all([
        scoreMethods(trial, pool),
        python ? scorePeers(python, trial, folder) : noPeers,
      ])
      all.push({ ...own, ...peers })
    }
    const keys = Object.keys(all[0]) as (keyof Scores)[]
    const scores = keys.reduce((means, key) => ({ ...means, [key]: mean(all.map((each) => each[key])) }), all[0])
    rmseOf.set(name, scores.auto)
    const mostDb = bar ? bar.mostDb + (bar.above ? (rmseOf.get(bar.above) ?? NaN) : 0) : NaN
    const missed = misses(scores, mostDb)
    const rmses = [scores.paper, ...PEERS.map((peer) => scores[peer])].map((db) => figure(db))
    const quality = [figure(scores.calibrationError, 3), figure(100 * scores.coverage, 1)]
    printRow([label, figure(mostDb), `**${figure(scores.auto)}**`, ...rmses, ...quality, verdict(missed)])
    return missed.length === 0
  }

  try {
    console.log('\nAccuracy: RMSE [dB] on test files; the simulator’s rows are means of 3 cities\n')
    if (!python) console.log('No Python here has scikit-learn (Debian: python3-sklearn), so the peers are left out.\n')
    if (!dataDir) console.log('Without --data, only the simulated rows run.\n')
    const header = [
      'Case',
      'At most',
      '`auto`',
      '`paper`',
      'kNN',
      'Boosted trees',
      'Kriging',
      'ECE',
      '90 % covers',
      'Holds',
    ]
    printHeader(header)
    const held: boolean[] = []
    for (const each of listCases(dataDir)) if (!only || only.includes(each.name)) held.push(await run(each))
    return held.every(Boolean)
  } finally {
    await pool.close()
    rmSync(folder, { recursive: true, force: true })
  }
}
