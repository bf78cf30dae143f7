import { isDeepStrictEqual } from 'node:util'
import { InputError } from '../../core/common/errors'
import { terrainOf } from '../../core/model/terrain'
import { inputOf } from '../../core/project/items'
import type { ModelItem, Project } from '../../core/project/types'
import type { TerrainSource } from '../../core/survey/clean/datums'
import { openDems } from '../../core/world/dem/open'
import { readTerrain, type TerrainRequest } from '../../core/world/dem/read-terrain'
import { overlapOf } from '../../core/world/grid'
import { reframeTerrain } from '../../core/world/reframe'
import type { PlacedTerrain } from '../../core/world/types'
import { GroundFileSet } from '../files/ground-files'
import type { InputFile } from './source'

/** Terrain for an import's heights: its files, what a project kept of them, or both. */
export interface GivenTerrain {
  files?: InputFile[]
  kept?: PlacedTerrain
}

/** A project's terrain for files that are read against a model: the model's own, or else the latest. */
export function terrainsOfModel(project: Project, item: ModelItem): GivenTerrain[] {
  const { frame, bounds } = item.model
  // A model goes on standing on terrain that has been removed from the project.
  const terrain = terrainOf(item.model)
  const own =
    inputOf(project, item, 'terrains') ??
    (terrain && { frame, bounds, terrain, files: [], sourceCellM: terrain.grid.cellM, warnings: [] })
  return (own ? [own] : [...project.terrains].reverse()).map((kept) => ({ kept }))
}

const readFiles = (files: InputFile[], on: TerrainRequest): Promise<PlacedTerrain> =>
  GroundFileSet.using(async (set) => readTerrain(await openDems(await set.open(files, 'terrain')), on))

const orNull = (error: unknown): null | Promise<never> => (error instanceof InputError ? null : Promise.reject(error))

/** Takes the first that lies under the import. A project may hold terrain of other places, but files alone must fit. */
export const terrainSourceOf =
  (given: readonly GivenTerrain[] = []): TerrainSource =>
  async (frame, bounds) => {
    const on = { frame, bounds, subject: 'the survey' }
    for (const { files, kept } of given) {
      const isInFrame = kept && isDeepStrictEqual(kept.frame, frame)
      if (isInFrame && overlapOf(kept.bounds, bounds)) return kept.terrain
      const reading = files && readFiles(files, on)
      const read = await (kept ? reading?.catch(orNull) : reading)
      if (read) return read.terrain
      const moved = kept && (await reframeTerrain(kept, on, 'The terrain').catch(orNull))
      if (moved) return moved.terrain
    }
    return null
  }
