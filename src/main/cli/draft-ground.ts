import { isDeepStrictEqual } from 'node:util'
import { InputError } from '../../core/common/errors'
import { inputOf } from '../../core/project/items'
import type { BuildingsItem, Project, TerrainItem } from '../../core/project/types'
import { credited } from '../../core/world/credit'
import type { TerrainRequest } from '../../core/world/dem/read-terrain'
import { reframeBuildingsJob, reframeTerrainJob } from '../jobs/ground'
import type { Cli } from './command'
import { addOnce, type GroundItems } from './ground-flags'

/** The ground that a project's latest draft was made from. */
export function groundOfDraft(project: Project): GroundItems {
  const draft = project.models.filter(({ model }) => model.method === 'draft').at(-1)
  return {
    buildings: draft ? inputOf(project, draft, 'buildings') : null,
    terrain: draft ? inputOf(project, draft, 'terrains') : null,
  }
}

/** Copies a draft's ground onto a survey's. What doesn't belong there is left out, and a warning says why. */
export async function bringDraftGround(
  start: Project,
  old: GroundItems,
  on: TerrainRequest,
  cli: Cli,
): Promise<GroundItems & { project: Project; warnings: string[] }> {
  let project = start
  const warnings: string[] = []
  function leaveOut(error: unknown): null {
    if (!(error instanceof InputError)) throw error
    warnings.push(`Some of the draft’s ground is not in this fit. ${error.message}`)
    return null
  }

  async function bringBuildings(item: BuildingsItem): Promise<BuildingsItem> {
    const { name, frame: from } = item
    const buildings = await cli.run(reframeBuildingsJob, { buildings: item.buildings, from, on, name })
    if (isDeepStrictEqual(from, on.frame)) return item
    const content = { frame: on.frame, buildings, ...(item.bounds && { bounds: on.bounds }) }
    const added = addOnce(project, 'buildings', name, credited(content, [item]))
    project = added.project
    return added.item
  }

  async function bringTerrain(item: TerrainItem): Promise<TerrainItem> {
    const placed = await cli.run(reframeTerrainJob, { old: item, on, name: item.name })
    const added = addOnce(project, 'terrains', item.name, credited(placed, [item]))
    project = added.project
    warnings.push(...placed.warnings)
    return added.item
  }

  const buildings = old.buildings && (await bringBuildings(old.buildings).catch(leaveOut))
  const terrain = old.terrain && (await bringTerrain(old.terrain).catch(leaveOut))
  return { project, buildings, terrain, warnings }
}
