import { FILE_KINDS, type FileKind } from '../../core/project/wire/file-kinds'
import { adoptFiles, api, type FileRef } from '../api'
import { useLayersStore, useProjectStore, useShellStore } from '../stores'
import { attempt, openFile } from './project-actions'

export function importMeasurements(files: FileRef[]): void {
  if (files.length > 0) useShellStore().importing = files
}

/** The survey or model whose coordinates an overlay is brought into. */
function groundId(): string | null {
  const { modelId, surveyId } = useProjectStore()
  const id = surveyId ?? modelId
  if (id === null)
    useShellStore().notify('Import a survey first: buildings and images are placed on its ground.', 'warning')
  return id
}

export async function addBuildings([file]: FileRef[]): Promise<void> {
  const onId = file && groundId()
  const added = onId && (await attempt('Adding buildings', (call) => api.buildings.load({ onId, file }, call)))
  if (!added) return
  useLayersStore().visible.buildings = true
  if (added.warnings.length > 0) useShellStore().notify(added.warnings.join(' '), 'warning')
}

export async function addBackground(files: FileRef[]): Promise<void> {
  const onId = files.length > 0 && groundId()
  const added = onId && (await attempt('Adding the image', (call) => api.backgrounds.load({ onId, files }, call)))
  if (added) useLayersStore().visible.background = true
}

const isKind = (kind: FileKind, { name }: FileRef): boolean =>
  FILE_KINDS[kind].extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`))

/** Does with dropped files what their kind calls for. Anything unfamiliar is taken for measurements. */
export async function addDropped(dropped: File[]): Promise<void> {
  const files = (await attempt('Reading files', (call) => adoptFiles(dropped, call))) ?? []
  const projectFile = files.find((file) => isKind('project', file))
  if (projectFile) return openFile(projectFile)
  if (files.every((file) => isKind('geojson', file))) return addBuildings(files)
  return files.every((file) => isKind('image', file)) ? addBackground(files) : importMeasurements(files)
}
