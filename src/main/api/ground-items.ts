import { isDeepStrictEqual } from 'node:util'
import { InputError } from '../../core/common/errors'
import { addItem, reviseItem, type Content } from '../../core/project/items'
import type { BuildingsItem, Project, TerrainItem } from '../../core/project/types'
import { credited } from '../../core/world/credit'
import { layersName } from '../../core/world/file-formats'
import type { Ground, PlacedTerrain, Terrain } from '../../core/world/types'
import type { InputFile } from '../import/read-survey'
import type { GivenTerrain } from '../import/terrain-source'
import { groundJob, reframeBuildingsJob, reframeTerrainJob } from '../jobs/ground'
import type { Call } from './call'
import { groundOf } from './routes/fields'
import { putOnTerrain } from './survey-heights'

type Target = Ground & { subject: string }

/** Terrain keeps only a window of its files. Until the app ends, another window can be read from them. */
const filesOfTerrain = new WeakMap<Terrain, InputFile[]>()

/** What an import may take its ground from, the latest first. */
export const terrainsOfProject = ({ terrains }: Project): GivenTerrain[] =>
  [...terrains].reverse().map((kept) => ({ kept, files: filesOfTerrain.get(kept.terrain) }))

function targetOf(call: Call, id: string): Target {
  const isBuildings = call.session.project.buildings.some((item) => item.id === id)
  const isDraft = call.session.project.models.some((item) => item.id === id && item.model.method === 'draft')
  return { ...groundOf(call, id), subject: isBuildings ? 'the buildings' : isDraft ? 'the draft' : 'the survey' }
}

export interface NewGround {
  terrain: { name: string; content: Content<'terrains'> } | null
  buildings: { name: string; content: Content<'buildings'> } | null
}

export interface AddedGround {
  buildingsId: string | null
  terrainId: string | null
  warnings: string[]
}

/** Adds ground as one undo step, and puts the survey that it is for onto its terrain. */
export async function placeGround(
  call: Call,
  { terrain, buildings }: NewGround,
  onId: string | null,
): Promise<AddedGround> {
  const lifted = terrain && (await putOnTerrain(call, onId, terrain.content))
  const start = lifted?.change(call.session.project) ?? call.session.project
  const built = buildings && addItem(start, 'buildings', buildings.name, buildings.content)
  const laid = terrain && addItem(built?.project ?? start, 'terrains', terrain.name, terrain.content)
  const label = built && laid ? 'Add terrain and buildings' : built ? 'Add buildings' : 'Add terrain'
  call.session.edit(label, () => (laid ?? built)?.project ?? start)
  return { buildingsId: built?.item.id ?? null, terrainId: laid?.item.id ?? null, warnings: lifted?.warnings ?? [] }
}

/** Reads files into the project. */
export async function addGround(
  call: Call,
  files: Record<'terrain' | 'buildings', InputFile[]>,
  onId: string | null,
): Promise<AddedGround> {
  const on = onId === null ? null : targetOf(call, onId)
  const { frame, terrain, buildings, warnings } = await call.run(groundJob, { ...files, on })
  if (terrain) filesOfTerrain.set(terrain.terrain, files.terrain)
  const ground = {
    terrain: terrain && { name: layersName(files.terrain), content: terrain },
    buildings: buildings && { name: layersName(files.buildings), content: { frame, buildings } },
  }
  const added = await placeGround(call, ground, onId)
  return { ...added, warnings: [...warnings, ...added.warnings] }
}

async function terrainOn(call: Call, old: TerrainItem, on: Target): Promise<PlacedTerrain> {
  const files = filesOfTerrain.get(old.terrain)
  // The files may have been moved, or may make sense only in the old frame. What was kept of them then has to do.
  const read = await (files && call.run(groundJob, { terrain: files, buildings: [], on }))?.catch((error: unknown) =>
    error instanceof InputError ? null : Promise.reject(error),
  )
  const placed = read?.terrain ?? (await call.run(reframeTerrainJob, { old, on, name: old.name }))
  if (files) filesOfTerrain.set(placed.terrain, files)
  return placed
}

/** An item that a survey or a model still stands on is copied. Any other is moved. */
function put<Kind extends 'terrains' | 'buildings'>(
  project: Project,
  kind: Kind,
  old: TerrainItem | BuildingsItem,
  content: Content<Kind>,
  to: Ground,
): Project {
  const frames = [
    ...project.surveys.map(({ survey }) => survey.frame),
    ...project.models.map(({ model }) => model.frame),
  ]
  const needed =
    project.models.some(({ inputs }) => inputs.some(({ id }) => id === old.id)) ||
    (!isDeepStrictEqual(old.frame, to.frame) && frames.some((frame) => isDeepStrictEqual(frame, old.frame)))
  return needed
    ? addItem(project, kind, old.name, credited(content, [old])).project
    : reviseItem(project, kind, old.id, content)
}

/** One undo step. What doesn't belong on that ground stays as it is, and a warning says why. */
export async function bringGround(call: Call, ids: string[], onId: string): Promise<{ warnings: string[] }> {
  const on = targetOf(call, onId)
  const { terrains, buildings } = call.session.project
  const changes: ((project: Project) => Project)[] = []
  const warnings: string[] = []
  for (const old of [...buildings, ...terrains].filter(({ id }) => ids.includes(id))) {
    try {
      if ('terrain' in old) {
        const placed = await terrainOn(call, old, on)
        const lifted = await putOnTerrain(call, onId, placed)
        warnings.push(...placed.warnings, ...lifted.warnings)
        changes.push(lifted.change, (project) => put(project, 'terrains', old, placed, on))
      } else {
        const moved = await call.run(reframeBuildingsJob, {
          buildings: old.buildings,
          from: old.frame,
          on,
          name: old.name,
        })
        const content = { frame: on.frame, buildings: moved, ...(old.bounds && { bounds: on.bounds }) }
        changes.push((project) => put(project, 'buildings', old, content, on))
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      warnings.push(error.message)
    }
  }
  if (changes.length > 0)
    call.session.edit(`Place on ${on.subject}`, (project) => changes.reduce((each, change) => change(each), project))
  return { warnings }
}
