import type { Frame } from '../../core/world/types'
import { readBackground, type BackgroundPlace } from '../../core/present/overlay/background'
import { readPolygons } from '../../core/plan/areas'
import { readBytes, readText } from '../files/read'
import { readPoints, type InputFile } from '../import/read-survey'
import { type GivenTerrain, terrainSourceOf } from '../import/terrain-source'
import { defineJob } from '../pool/job'

interface Source {
  file: InputFile
  frame: Frame
}

export const polygonsJob = defineJob('overlay/polygons', async ({ file, frame }: Source) =>
  readPolygons(await readText(file.path), frame, file.name),
)

export const backgroundJob = defineJob(
  'overlay/background',
  async ({ files, ...place }: { files: InputFile[] } & BackgroundPlace) => {
    const loaded = await Promise.all(files.map(async ({ path, name }) => ({ name, bytes: await readBytes(path) })))
    return readBackground(loaded, place)
  },
)

export const uesJob = defineJob('overlay/ues', ({ file, frame, terrains }: Source & { terrains: GivenTerrain[] }) =>
  readPoints(file, frame, terrainSourceOf(terrains)),
)
