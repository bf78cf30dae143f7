import type { WorkContext } from '../common/context'
import { mean } from '../common/math'
import type { Curve, ExperimentResult, ExperimentSettings } from './schema'
import { runTrial, type TrialScores } from './trial'

/** `trials` holds, for each σ, one trial per seed. */
function curvesOf(figure: keyof TrialScores, sigmasDb: number[], trials: TrialScores[][]): Curve[] {
  return trials[0][0][figure].map(({ curve }, place) => ({
    ...curve,
    points: sigmasDb.map((sigmaDb, index) => {
      const values = trials[index].map((trial) => trial[figure][place].value)
      const average = mean(values)
      const sd = Math.hypot(...values.map((value) => value - average)) / Math.sqrt(Math.max(1, values.length - 1))
      return { sigmaDb, mean: average, sd, values }
    }),
  }))
}

/** The paper's Figs. 3 and 4: label error and prediction error against shadowing. Each σ meets the same cities. */
export async function runExperiment(settings: ExperimentSettings, context: WorkContext): Promise<ExperimentResult> {
  const { scenario, sigmasDb, seeds } = settings
  const trials = sigmasDb.map((): TrialScores[] => [])
  let reached = 0
  for (const [index, sigmaDb] of sigmasDb.entries()) {
    for (let city = 0; city < seeds; city++) {
      const progress = (fraction: number): void => {
        reached = Math.max(reached, (index * seeds + city + fraction) / (sigmasDb.length * seeds))
        context.progress(reached, `σ = ${sigmaDb} dB, city ${city + 1} of ${seeds}`)
      }
      const trial = { ...scenario, losSigmaDb: sigmaDb, nlosSigmaDb: sigmaDb, seed: scenario.seed + city }
      trials[index].push(
        await runTrial(trial, settings, { progress, map: (kernel, inputs) => context.map(kernel, inputs) }),
      )
    }
  }
  return {
    settings,
    labelError: curvesOf('labelError', sigmasDb, trials),
    rmseDb: curvesOf('rmseDb', sigmasDb, trials),
  }
}
