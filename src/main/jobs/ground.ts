import type { TerrainRequest } from '../../core/world/dem/read-terrain'
import { readFootprints } from '../../core/world/footprints/read'
import { readGround, type GroundFiles, type GroundRequest } from '../../core/world/read-ground'
import { reframeBuildings, reframeTerrain } from '../../core/world/reframe'
import type { Building, Frame, PlacedTerrain } from '../../core/world/types'
import { usesOf } from '../files/file-uses'
import { GroundFileSet } from '../files/ground-files'
import type { InputFile } from '../import/read-survey'
import { defineJob } from '../pool/job'

export const groundJob = defineJob('ground', (request: GroundRequest<InputFile>, context) =>
  GroundFileSet.using(async (files): Promise<GroundFiles> => {
    const terrain = await files.open(request.terrain, 'terrain')
    const buildings = await files.open(request.buildings, 'buildings')
    const ground = await readGround({ ...request, terrain, buildings }, context)
    return { ...ground, warnings: [...files.warnings, ...ground.warnings] }
  }),
)

/** Buildings in no frame yet, for the simulator. */
export const footprintsJob = defineJob('ground/footprints', (given: InputFile[]) =>
  GroundFileSet.using(async (files) => {
    const footprints = await readFootprints(await files.open(given, 'buildings'))
    return { ...footprints, warnings: [...files.warnings, ...footprints.warnings] }
  }),
)

export const fileUsesJob = defineJob('ground/uses', (files: InputFile[]) => usesOf(files))

export const reframeTerrainJob = defineJob(
  'ground/reframe-terrain',
  ({ old, on, name }: { old: PlacedTerrain; on: TerrainRequest; name: string }) => reframeTerrain(old, on, name),
)

export const reframeBuildingsJob = defineJob(
  'ground/reframe-buildings',
  ({ buildings, from, on, name }: { buildings: Building[]; from: Frame; on: TerrainRequest; name: string }) =>
    reframeBuildings(buildings, from, on, name),
)
