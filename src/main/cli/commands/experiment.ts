import { firstIssue } from '../../../core/common/schema'
import { type Curve, type ExperimentResult, experimentSettingsSchema } from '../../../core/experiment/schema'
import { type CsvCell, csvText, rounded } from '../../../core/present/export/csv'
import { faultsOf } from '../../../core/simulate/scenario'
import { writeAtomic } from '../../files/atomic-write'
import { checkOutputs } from '../../files/check-outputs'
import { experimentJob } from '../../jobs/experiment'
import { type CliCommand, UsageError } from '../command'
import { formatFixed, formatTable } from '../format'
import {
  declareScenarioFlags,
  scenarioFile,
  type ScenarioFlags,
  scenarioFlagWarnings,
  scenarioOf,
} from '../scenario-flags'
import { integerFrom, listOf, numberFrom, positiveNumber } from '../values'

interface Flags extends ScenarioFlags {
  sigmas: number[]
  seeds: number
  cell: number | 'auto'
  includeAuto?: boolean
  compareFaults?: boolean
  output?: string
}

const DEFAULTS = experimentSettingsSchema.parse({})

const tableOf = (title: string, curves: Curve[], scale: number): string =>
  formatTable([
    [title, ...curves[0].points.map(({ sigmaDb }) => `σ = ${sigmaDb} dB`)],
    ...curves.map(({ label, points }) => [
      label,
      ...points.map(({ mean, sd }) => `${formatFixed(scale * mean)} ± ${formatFixed(scale * sd)}`),
    ]),
  ])

function csvOf({ settings, labelError, rmseDb }: ExperimentResult): string {
  const rowsOf = (quantity: string, curves: Curve[]): CsvCell[][] =>
    curves.flatMap(({ method, lambda, withoutFaults, points }) =>
      points.flatMap(({ sigmaDb, values }) =>
        values.map((value, city) => [
          withoutFaults ? `${quantity}_no_faults` : quantity,
          method,
          lambda,
          sigmaDb,
          settings.scenario.seed + city,
          rounded(value, 6),
        ]),
      ),
    )
  return csvText(
    ['quantity', 'method', 'lambda', 'sigma_db', 'seed', 'value'],
    [...rowsOf('label_error', labelError), ...rowsOf('rmse_db', rmseDb)],
  )
}

export const command: CliCommand<[], Flags> = {
  declare(experiment) {
    experiment
      .description("repeat the paper's Figs. 3 and 4: label error and prediction error against shadowing")
      .option('--sigmas <list>', 'the shadowing values, in dB', listOf(numberFrom(0, 30)), DEFAULTS.sigmasDb)
      .option('--seeds <n>', 'how many cities to average', integerFrom(1, 1000), DEFAULTS.seeds)
      .option(
        '--cell <m|auto>',
        "the blockage map's cell size, or auto to choose it by validation",
        (text) => (text === 'auto' ? text : positiveNumber(text)),
        DEFAULTS.cellM ?? 'auto',
      )
      .option('--include-auto', 'add a curve for the auto method; it takes several times as long')
      .option('--compare-faults', "add curves for the same surveys without the scenario's faults")
      .option('-o, --output <file>', "also write every city's results as CSV")
    declareScenarioFlags(experiment, ['losSigmaDb', 'nlosSigmaDb'])
  },

  async run(_, flags, cli) {
    const { sigmas: sigmasDb, seeds, cell, includeAuto, compareFaults, output } = flags
    const scenario = await scenarioOf(flags)
    const settings = experimentSettingsSchema.safeParse({
      scenario,
      sigmasDb,
      seeds,
      cellM: cell === 'auto' ? null : cell,
      includeAuto,
      compareFaults,
    })
    if (!settings.success) throw new UsageError(firstIssue(settings.error))
    if (compareFaults && faultsOf(scenario).length === 0)
      throw new UsageError('--compare-faults needs a scenario with a fault, such as rough-flight.')
    await checkOutputs([output], [scenarioFile(flags)])

    const result = await cli.run(experimentJob, settings.data)
    if (output) await writeAtomic(output, csvOf(result))
    return {
      json: result,
      text: [
        tableOf('Label error [%]', result.labelError, 100),
        tableOf('RMSE against the mean gain [dB]', result.rmseDb, 1),
        `Mean ± standard deviation over ${seeds} ${seeds === 1 ? 'city' : 'cities'}. λ* is chosen by cross-validation.`,
      ].join('\n\n'),
      warnings: scenarioFlagWarnings(flags, scenario),
    }
  },
}
