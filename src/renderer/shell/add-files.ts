import { PROJECT_EXTENSION } from '../../core/project/wire/file-kinds'
import { adoptFiles, api, type FileRef } from '../api'
import { useLayersStore, useProjectStore, useShellStore } from '../stores'
import { sameFrame } from '../stores/layers'
import { attempt, choose, openFile } from './project-actions'

export function importMeasurements(files: FileRef[]): void {
  if (files.length > 0) useShellStore().importing = files
}

function warn(warnings: string[] = []): void {
  if (warnings.length > 0) useShellStore().notify(warnings.join(' '), 'warning')
}

/** Places terrain and buildings of the project on the ground that is shown. */
export async function bringHere(ids: string[]): Promise<void> {
  const onId = useProjectStore().groundId
  if (onId && ids.length > 0)
    warn((await attempt('Placing the ground', (call) => api.ground.bring({ ids, onId }, call)))?.warnings)
}

/** Terrain and buildings that came before a survey move onto it, unless another survey stands on them. */
export function bringToNewSurvey(): Promise<void> {
  const { summary, survey } = useProjectStore()
  const others = summary.surveys.filter((each) => each !== survey)
  const waiting = [summary.buildings, summary.terrains].flatMap(
    (items) => items.filter((item) => !others.some(({ frame }) => sameFrame(frame, item.frame))).at(-1) ?? [],
  )
  return bringHere(waiting.map(({ id }) => id))
}

async function addGround({
  terrain = [],
  buildings = [],
}: {
  terrain?: FileRef[]
  buildings?: FileRef[]
}): Promise<void> {
  if (terrain.length + buildings.length === 0) return
  const [project, layers] = [useProjectStore(), useLayersStore()]
  const surveyId = project.surveyId ?? project.modelId
  // With no survey, buildings say best where the work is, and any terrain follows them.
  const onId = surveyId ?? (buildings.length > 0 ? null : (layers.knownBuildings?.id ?? null))
  const following = surveyId === null && terrain.length === 0 ? project.summary.terrains.at(-1) : undefined
  const label = terrain.length > 0 ? 'Adding terrain' : 'Adding buildings'
  const added = await attempt(label, (call) => api.ground.add({ terrain, buildings, onId }, call))
  if (!added) return
  if (added.buildingsId) layers.visible.buildings = true
  if (added.terrainId) layers.visible.terrain = true
  warn(added.warnings)
  if (following) await bringHere([following.id])
}

export const chooseGround = async (kind: 'terrain' | 'buildings'): Promise<void> =>
  addGround({ [kind]: await choose(kind) })

export async function addBackground(files: FileRef[]): Promise<void> {
  if (files.length === 0) return
  const onId = useProjectStore().groundId
  if (onId === null) return warn(['Add a survey, terrain or buildings first: an image is placed on their ground.'])
  const added = await attempt('Adding the image', (call) => api.backgrounds.load({ onId, files }, call))
  if (!added) return
  useLayersStore().visible.background = true
  warn(added.warnings)
}

/** PMTiles files join the profile's base maps. */
export async function addBaseMaps(files: FileRef[]): Promise<void> {
  for (const file of files) await attempt('Adding the base map', (call) => api.baseMaps.addFile({ file }, call))
}

const isBaseMap = ({ name }: FileRef): boolean => /\.pmtiles$/i.test(name)

/** Does with dropped files what their kind calls for. */
export async function addDropped(dropped: File[]): Promise<void> {
  const all = (await attempt('Reading files', (call) => adoptFiles(dropped, call))) ?? []
  await addBaseMaps(all.filter(isBaseMap))
  const files = all.filter((file) => !isBaseMap(file))
  const projectFile = files.find(({ name }) => name.toLowerCase().endsWith(PROJECT_EXTENSION))
  if (projectFile) {
    await openFile(projectFile)
    const others = files.filter((file) => file !== projectFile).map(({ name }) => name)
    return warn(
      others.length > 0
        ? [`A project opens by itself, so these were not used: ${others.join(', ')}. Drop them again.`]
        : [],
    )
  }
  const uses = (files.length > 0 && (await attempt('Reading files', (call) => api.ground.uses({ files }, call)))) || []
  const filesFor = (use: (typeof uses)[number]): FileRef[] => files.filter((_, index) => uses[index] === use)
  await addGround({ terrain: filesFor('terrain'), buildings: filesFor('buildings') })
  await addBackground(filesFor('background'))
  importMeasurements(filesFor('measurements'))
}
