import { classify } from '../../src/core/learn/paper/classify/classify'
import { linkFeatures } from '../../src/core/survey/link-features'
import { inlineContext } from '../../src/core/common/context'
import type { Model } from '../../src/core/model/model'
import type { Survey } from '../../src/core/survey/types'
import { openProject } from '../../src/main/files/project-file'
import { beamscape, costText, type Measured, median, secondsOf, type SpeedRow, takeTurns, timeText } from './measure'
import { findPandasPipeline, type FitOutput, runFlexmix } from './peers'

const TX_POWER_DBM = '30'
const RUNS = 5
const AUTO_RUNS = 3
const NO_PANDAS = 'not run: no Python with pandas and Numba'

const projectOf = (csv: string): string => `${csv}.beamscape`

export const fitFile = (csv: string, ...flags: string[]): Measured<FitOutput> =>
  beamscape('fit', csv, '--tx-power', TX_POWER_DBM, '-o', projectOf(csv), ...flags)

export interface AutoFit extends Measured<unknown> {
  projectPath: string
  survey: Survey
  model: Model
}

/** What the last `fitFile` of a survey cost, and what it saved. */
export async function openFit(csv: string, measured: Measured<unknown>): Promise<AutoFit> {
  const { surveys, models } = await openProject(projectOf(csv))
  return { ...measured, projectPath: projectOf(csv), survey: surveys[0].survey, model: models[0].model }
}

/** Times mean nothing unless both did the same work. Their held-out links differ, so their errors differ a little. */
function checkSameResult(ours: FitOutput, peer: FitOutput): void {
  const sameLaws = (['los', 'nlos'] as const).every(
    (law) => Math.abs(ours[law].alpha - peer[law].alpha) < 0.02 && Math.abs(ours[law].sigma - peer[law].sigma) < 0.02,
  )
  if (sameLaws && Math.abs(ours.validation.rmseDb - peer.validation.rmseDb) < 1.5) return
  throw new Error(`The pandas pipeline gives another result: ${JSON.stringify({ ours, peer })}`)
}

export function paperRow(csv: string): SpeedRow {
  const fit = (): Measured<FitOutput> => fitFile(csv, '--method', 'paper', '--cell', '5')
  const pipeline = findPandasPipeline(csv, TX_POWER_DBM)
  // The first round fills Numba's cache and the disk's, and doesn't count.
  takeTurns(1, fit, pipeline)
  const { ours, peer } = takeTurns(RUNS, fit, pipeline)
  if (peer) checkSameResult(ours.output, peer.output)
  return {
    work: 'File to saved project, `--method paper --cell 5`',
    measured: costText(ours),
    against: peer
      ? `${(ours.seconds / peer.seconds).toFixed(2)} × pandas + NumPy + Numba (${costText(peer)})`
      : NO_PANDAS,
    bar: 'at most 1 ×',
    holds: peer && ours.seconds <= peer.seconds,
  }
}

/** `auto` takes turns with the same pipeline, whose cache `paperRow` has filled. */
export async function autoRow(csv: string): Promise<{ row: SpeedRow; fit: AutoFit }> {
  const { ours, peer } = takeTurns(AUTO_RUNS, () => fitFile(csv), findPandasPipeline(csv, TX_POWER_DBM))
  const row = {
    work: 'File to saved project, `auto`, with validation',
    measured: costText(ours),
    against: peer
      ? `${(ours.seconds / peer.seconds).toFixed(1)} × that pipeline (${timeText(peer.seconds)})`
      : NO_PANDAS,
    bar: 'at most 7 ×, under 1 GB',
    holds: peer && ours.seconds <= 7 * peer.seconds && ours.peakBytes < 1e9,
  }
  return { row, fit: await openFit(csv, ours) }
}

/** Both on one thread, from the same y, D and ω. Ours includes its search for a start. */
export async function emRow(survey: Survey, folder: string): Promise<SpeedRow> {
  const data = await linkFeatures(survey, inlineContext)
  const times: number[] = []
  for (let run = 0; run < RUNS; run++) times.push(await secondsOf(() => classify(data)))
  const seconds = median(times)
  const peer = runFlexmix(data, folder)
  // flexmix stops sooner by default. Ours must reach at least as high, or its speed would be bought with accuracy.
  const gain = peer ? classify(data).logLikelihood - peer.logLikelihood : NaN
  return {
    work: 'EM alone, one thread',
    measured: `${timeText(seconds)} (first call ${timeText(times[0])})`,
    against: peer
      ? `${Math.round(peer.seconds / seconds)} × faster than flexmix (${timeText(peer.seconds)}); ` +
        `log-likelihood ${Math.abs(gain).toFixed(1)} ${gain < 0 ? 'lower' : 'higher'}`
      : 'not run: no R with flexmix',
    bar: 'at least 100 × faster',
    holds: peer && peer.seconds >= 100 * seconds && gain > -0.5,
  }
}
