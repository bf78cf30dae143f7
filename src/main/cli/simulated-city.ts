import { type City, generateCity } from '../../core/simulate/city'
import { cityOfFootprints, cityOnGround, type RealCity } from '../../core/simulate/real-city'
import type { Scenario } from '../../core/simulate/scenario'
import { footprintsJob, groundJob } from '../jobs/ground'
import type { Cli } from './command'
import { groundFilesOf, type GroundFlags } from './ground-flags'

/** The city that `--buildings`, `--terrain` and `--area` ask for. */
export async function cityOf(flags: GroundFlags & { area?: number }, scenario: Scenario, cli: Cli): Promise<RealCity> {
  const { terrain, buildings } = groundFilesOf(flags)

  /** The scenario's own town stands at its origin, or else in the middle of the terrain. */
  async function town(): Promise<City> {
    if (terrain.length === 0 || scenario.originLatDeg !== null) return generateCity(scenario)
    const { frame, bounds } = await cli.run(groundJob, { terrain, buildings: [], on: null })
    return cityOnGround({ frame, bounds, buildings: null, terrain: null }, scenario).city
  }

  const { city, warnings } =
    buildings.length > 0
      ? cityOfFootprints({ file: await cli.run(footprintsJob, buildings), areaM: flags.area ?? null }, scenario)
      : { city: await town(), warnings: [] }
  if (terrain.length === 0) return { city, warnings }
  const on = { frame: city.frame, bounds: city.bounds, subject: 'the city' }
  const ground = await cli.run(groundJob, { terrain, buildings: [], on })
  return { city: { ...city, terrain: ground.terrain?.terrain }, warnings: [...warnings, ...ground.warnings] }
}
