import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { mean } from '../../src/core/common/math'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { evaluate } from '../../src/core/model/evaluate'
import { inlineContext } from '../../src/core/common/context'
import type { Pool } from '../../src/main/pool/pool'
import { findPython, library, printRow } from '../tools'
import { type Case, listCases, type Trial } from './cases'
import { PEERS, type PeerScores, scorePeers } from './peers'

const MOST_CALIBRATION_ERROR = 0.05
const COVERAGE = { least: 0.86, most: 0.94 }

/** NaN stands for what could not be measured. */
interface Scores extends PeerScores {
  auto: number
  paper: number
  calibrationError: number
  coverage: number
}

async function scoreMethods(
  { survey, test, measured, buildings }: Trial,
  pool: Pool,
): Promise<Omit<Scores, keyof PeerScores>> {
  const auto = await pool.run(library().fitJob, { survey, options: { ...DEFAULT_FIT_SETTINGS, buildings } })
  const paper = await pool.run(library().fitJob, {
    survey,
    options: { ...DEFAULT_FIT_SETTINGS, method: 'paper', buildings: null },
  })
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
    ...PEERS.filter((peer) => auto > scores[peer]),
    ...(auto > paper ? ['paper'] : []),
    ...(calibrationError > MOST_CALIBRATION_ERROR ? ['calibration'] : []),
    ...(coverage < COVERAGE.least || coverage > COVERAGE.most ? ['coverage'] : []),
  ]
}

const text = (value: number, digits = 2): string => (Number.isNaN(value) ? '–' : value.toFixed(digits))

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
    const rmses = [scores.paper, ...PEERS.map((peer) => scores[peer])].map((db) => text(db))
    const quality = [text(scores.calibrationError, 3), text(100 * scores.coverage, 1)]
    printRow([
      label,
      text(mostDb),
      `**${text(scores.auto)}**`,
      ...rmses,
      ...quality,
      missed.length ? `**no**: ${missed.join(', ')}` : 'yes',
    ])
    return missed.length === 0
  }

  try {
    console.log('\nAccuracy: RMSE [dB] at new positions; simulated rows are means of 3 cities\n')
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
    printRow(header)
    printRow(header.map(() => '---'))
    const held: boolean[] = []
    for (const each of listCases(dataDir)) if (!only || only.includes(each.name)) held.push(await run(each))
    return held.every(Boolean)
  } finally {
    await pool.close()
    rmSync(folder, { recursive: true, force: true })
  }
}
