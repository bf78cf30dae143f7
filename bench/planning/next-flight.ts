import type { WorkContext } from '../../src/core/common/context'
import { mean } from '../../src/core/common/math'
import { createRng, deriveSeed } from '../../src/core/common/random'
import type { Model } from '../../src/core/model/model'
import { fit } from '../../src/core/model/fit'
import { DEFAULT_FIT_SETTINGS } from '../../src/core/learn/types'
import type { Point3 } from '../../src/core/world/types'
import { suggestFlight } from '../../src/core/plan/suggest'
import { suggestRequestSchema } from '../../src/core/plan/types'
import { generateCity } from '../../src/core/simulate/city'
import type { Scenario } from '../../src/core/simulate/scenario'
import { simulate } from '../../src/core/simulate/simulate'
import type { Survey } from '../../src/core/survey/types'
import { evaluate } from '../../src/core/model/evaluate'

/** RMSE against the true mean gain at new relay and UE positions [dB]. */
export interface FlightResult {
  beforeDb: number
  suggestedDb: number
  /** The mean over the random flights. */
  randomDb: number
}

export const fitAuto = (survey: Survey, context: WorkContext): Promise<Model> =>
  fit(survey, { ...DEFAULT_FIT_SETTINGS, buildings: null }, context)

/** Flies the scenario's survey, then extends it with suggested waypoints or with as many random ones, and refits. */
export async function nextFlight(
  scenario: Scenario,
  { waypoints, randomFlights }: { waypoints: number; randomFlights: number },
  context: WorkContext,
): Promise<FlightResult> {
  const city = generateCity(scenario)
  async function flyAndFit(extra: Point3[]): Promise<{ model: Model; survey: Survey; rmseDb: number }> {
    const { survey, test } = await simulate(scenario, context, city, extra)
    const model = await fitAuto(survey, context)
    return { model, survey, rmseDb: (await evaluate(model, test, context)).rmseDb }
  }

  const before = await flyAndFit([])
  const z = scenario.relayHeightM
  const request = suggestRequestSchema.parse({ count: waypoints, minAltitudeM: z, maxAltitudeM: z })
  const suggested = await flyAndFit((await suggestFlight(before.model, before.survey, request, context)).waypoints)

  const rng = createRng(deriveSeed(scenario.seed, 1))
  const anywhere = (): Point3 => ({ x: rng.uniform() * city.bounds.maxX, y: rng.uniform() * city.bounds.maxY, z })
  const randomDb: number[] = []
  while (randomDb.length < randomFlights)
    randomDb.push((await flyAndFit(Array.from({ length: waypoints }, anywhere))).rmseDb)
  return { beforeDb: before.rmseDb, suggestedDb: suggested.rmseDb, randomDb: mean(randomDb) }
}
