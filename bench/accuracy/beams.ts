import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { indicesWhere, takeRows } from '../../src/core/common/arrays'
import { inlineContext } from '../../src/core/common/context'
import { mean } from '../../src/core/common/math'
import { createRng, shuffledIndices } from '../../src/core/common/random'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import { predictKnn } from '../../src/core/learn/validate/baselines'
import { evaluate } from '../../src/core/model/evaluate'
import type { FittedModel } from '../../src/core/model/model'
import { predictLinks } from '../../src/core/model/predictor'
import { type BeamPattern, patternOf } from '../../src/core/radio/beams'
import { PlatformDirection } from '../../src/core/radio/orientation'
import { takeSurvey } from '../../src/core/survey/take'
import type { Survey } from '../../src/core/survey/types'
import type { Pool } from '../../src/main/pool/pool'
import { figure, library, missesCoverage, printHeader, printRow, verdict } from '../tools'
import { type Flags, readTest, readTraining } from './files'

const SECTOR: Flags = {
  antenna: {
    kind: 'array',
    columns: 16,
    rows: 1,
    mounting: { kind: 'tilted', azimuthDeg: 0, downtiltDeg: 0 },
    element: 'tr38901',
  },
  txPowerDbm: 30,
  frequencyGhz: 28,
}

const FOLDERS = [
  {
    label: 'DeepSense',
    folder: 'deepsense',
    names: ['s1', 's3', 's5', 's8'],
    flags: {},
    lossDb: 0.54,
    rsrpDb: 1.36,
    checksReport: false,
  },
  {
    label: 'DeepMIMO',
    folder: 'deepmimo',
    names: ['denver', 'indianapolis', 'oklahoma'],
    flags: SECTOR,
    lossDb: 5,
    rsrpDb: 9,
    checksReport: true,
  },
]
/** The RSRP error that a fit reports may be this share off its test file's. */
const MOST_MISREPORT = 0.25
const MOST_SHUFFLED_LOSS_DB = 1

const fitAuto = (survey: Survey, pool: Pool): Promise<FittedModel> =>
  pool.run(library().fitJob, { survey, options: { ...DEFAULT_FIT_SETTINGS, buildings: null } })

/** With no route to follow, a model can't allow for each row's speed. */
const inRandomOrder = (survey: Survey): Survey => takeSurvey(survey, shuffledIndices(survey.count, createRng(1)))

async function scoreFolder(dir: string, each: (typeof FOLDERS)[number], pool: Pool): Promise<boolean> {
  const { label, folder, names, flags, lossDb, rsrpDb, checksReport } = each
  const rows: number[][] = []
  const print = (name: string, figures: number[], missed: string[]): boolean => {
    printRow([name, ...figures.map((value, i) => figure(value, i < 6 ? 2 : 1)), verdict(missed)])
    return missed.length === 0
  }
  const held: boolean[] = []
  for (const name of names) {
    const survey = await readTraining(join(dir, folder, `${name}-train.csv.gz`), flags)
    const model = await fitAuto(survey, pool)
    const test = await readTest(join(dir, folder, `${name}-test.csv.gz`), flags, model)
    const { knn, coverage90, ...own } = await evaluate(model, test, inlineContext, survey)
    const singly = await evaluate(model, inRandomOrder(test), inlineContext)
    const lossesDb = [own.beamLossDb, singly.beamLossDb, knn?.beamLossDb]
    const figures = [...lossesDb, own.rsrpRmseDb, knn?.rsrpRmseDb, model.validation.rsrpRmseDb].map((db) => db ?? NaN)
    rows.push([...figures, ...[own.top1, own.top3, coverage90].map((share) => 100 * (share ?? NaN))])
    const misreports = checksReport && !(Math.abs(figures[5] / figures[3] - 1) <= MOST_MISREPORT)
    const missed = [...(missesCoverage(coverage90) ? ['coverage'] : []), ...(misreports ? ['reported'] : [])]
    held.push(print(`${label} ${name}`, rows[rows.length - 1], missed))
  }
  const means = rows[0].map((_, i) => mean(rows.map((row) => row[i])))
  const missed = [...(means[0] <= lossDb ? [] : ['beam loss']), ...(means[3] <= rsrpDb ? [] : ['RSRP'])]
  return print(`**${label}**, at most ${lossDb} and ${rsrpDb}`, means, missed) && held.every(Boolean)
}

/** The test file has no beams, so a choice is judged by the true array's pattern along each clear link. */
async function scoreShuffled(dir: string, pool: Pool): Promise<boolean> {
  const plain = await readTraining(join(dir, 'flight/clean.csv.gz'), { txPowerDbm: 30 })
  const { beamCount, count } = plain
  const order = shuffledIndices(beamCount, createRng(1))
  const places = new Int32Array(count * beamCount).map((_, i) => i - (i % beamCount) + order[i % beamCount])
  const survey = { ...plain, powerDbm: takeRows(plain.powerDbm, places) }
  const model = await fitAuto(survey, pool)
  const test = await readTest(join(dir, 'flight/test.csv.gz'), {}, model)
  const clear = indicesWhere(test.count, (link) => test.losTruth?.[link] === 1)

  const pattern = patternOf(plain.radio) as BeamPattern
  const [direction, gains] = [new PlatformDirection(), new Float64Array(beamCount)]
  const lossDb = (beamOf: (link: number, i: number) => number): number =>
    mean(
      Float64Array.from(clear, (link, i) => {
        pattern.gains(direction.along(test, link), gains)
        return 10 * Math.log10(Math.max(...gains) / gains[order[beamOf(link, i)]])
      }),
    )
  const { bestBeam } = await predictLinks(model, test, inlineContext)
  const train = indicesWhere(count, (link) => !Number.isNaN(model.labels.gainDb[link]))
  const { sweepBeam } = predictKnn({ survey, gainDb: model.labels.gainDb, train, test: clear }, test)
  const [ownDb, knnDb] = [
    lossDb((link) => bestBeam[link]),
    lossDb((_, i) => sweepBeam[(i * sweepBeam.length) / clear.length]),
  ]
  const missed = ownDb <= MOST_SHUFFLED_LOSS_DB ? [] : ['beam loss']
  const label = `**A flight’s beams shuffled**, clear links, at most ${MOST_SHUFFLED_LOSS_DB}`
  printRow([label, figure(ownDb), '–', figure(knnDb), ...Array<string>(6).fill('–'), verdict(missed)])
  return missed.length === 0
}

/** Prints how well beams and powers are predicted, and says whether every bar held. */
export async function runBeams({ dataDir }: { dataDir: string | null }): Promise<boolean> {
  console.log('\nBeams: beam loss and RSRP error [dB] on test files\n')
  if (!dataDir) {
    console.log('These rows need --data.')
    return true
  }
  printHeader([
    'Case',
    'Beam loss',
    'Rows shuffled',
    'kNN',
    'RSRP error',
    'kNN',
    'Reported',
    'Top 1 [%]',
    'Top 3 [%]',
    '90 % covers',
    'Holds',
  ])
  const pool = library().startPool()
  try {
    const held: boolean[] = []
    for (const each of FOLDERS)
      if (existsSync(join(dataDir, each.folder))) held.push(await scoreFolder(dataDir, each, pool))
    if (existsSync(join(dataDir, 'flight'))) held.push(await scoreShuffled(dataDir, pool))
    return held.every(Boolean)
  } finally {
    await pool.close()
  }
}
