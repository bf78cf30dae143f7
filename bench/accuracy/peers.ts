import { execFile } from 'node:child_process'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { linkFeatures } from '../../src/core/survey/link-features'
import { inlineContext } from '../../src/core/common/context'
import { matchDevices, NO_DEVICES } from '../../src/core/learn/auto/evidence/devices'
import { csvChunks } from '../../src/core/present/export/csv'
import type { Survey } from '../../src/core/survey/types'
import { errorStats } from '../../src/core/learn/validate/score'
import { splitSurvey } from '../../src/core/learn/validate/split'
import type { Trial } from './cases'

export const PEERS = ['knn', 'trees', 'kriging'] as const
export type PeerScores = Record<(typeof PEERS)[number], number>

const HEADER = ['tx_x', 'tx_y', 'tx_z', 'rx_x', 'rx_y', 'rx_z', 'device', 'gain_db', 'role']

/** Each peer's RMSE. They can't use "nothing heard", so they are given those links at the most they could have been. */
export async function scorePeers(python: string, { survey, test }: Trial, folder: string): Promise<PeerScores> {
  const [fold] = splitSurvey(survey, 1).folds
  const roles = new Uint8Array(survey.count)
  for (const link of fold.train) roles[link] = 1
  for (const link of fold.test) roles[link] = 2

  const write = async (name: string, links: Survey, gainDb: (link: number) => number): Promise<string> => {
    const ids = survey.txIds ? 'txIds' : 'rxIds'
    const devices = matchDevices({ ...NO_DEVICES, names: survey[ids]?.names ?? [] }, links[ids], links.count)
    const rows = Array.from(devices, (device, link) => [
      ...links.tx.subarray(3 * link, 3 * link + 3),
      ...links.rx.subarray(3 * link, 3 * link + 3),
      ...[device, gainDb(link), links === survey ? roles[link] : 0],
    ])
    await writeFile(join(folder, name), csvChunks(HEADER, rows))
    return join(folder, name)
  }
  const { gainDb, ceilingDb } = await linkFeatures(survey, inlineContext)
  const paths = [
    await write('train.csv', survey, (link) =>
      ceilingDb && Number.isNaN(gainDb[link]) ? ceilingDb[link] : gainDb[link],
    ),
    await write('test.csv', test, () => 0),
  ]
  // One thread, as it runs beside Beamscape's fit.
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' }
  const { stdout } = await promisify(execFile)(python, [join(__dirname, 'peers.py'), ...paths], { env, maxBuffer: 1e8 })
  const predicted: Record<string, number[]> = JSON.parse(stdout)
  const wanted = (await linkFeatures(test, inlineContext)).gainDb
  const [knn, trees, kriging] = PEERS.map((peer) => errorStats(predicted[peer], wanted).rmseDb)
  return { knn, trees, kriging }
}
