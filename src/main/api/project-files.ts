import { copyFile, stat } from 'node:fs/promises'
import { basename, extname } from 'node:path'
import { InputError } from '../../core/common/errors'
import { PROJECT_EXTENSION } from '../../core/project/wire/file-kinds'
import { checkOutputs } from '../files/check-outputs'
import { openProjectJob, saveProjectJob } from '../jobs/project'
import { safeFileName, type HeldFile } from '../session/file-handles'
import { addRecent, isCopy, pathForCopy, projectNameOf } from '../session/recents'
import { UNTITLED, type ProjectSource } from '../session/session'
import type { Call, Saved } from './call'

type ProjectFile = Pick<HeldFile, 'path' | 'temporary'>

interface SaveOptions {
  /** Asks for a new place. */
  as: boolean
  /** Names the download in a browser, which can't ask. */
  name?: string
}

const writtenAtMsOf = async (path: string): Promise<number | undefined> => (await stat(path).catch(() => null))?.mtimeMs

/** Only a file of the user's own is saved to in place; an upload, a download or a kept copy is not. */
async function sourceOf({ profile }: Call, { path, temporary }: ProjectFile): Promise<ProjectSource> {
  const name = projectNameOf(path)
  return temporary || isCopy(profile, path)
    ? { name, path: null }
    : { name, path, writtenAtMs: await writtenAtMsOf(path) }
}

async function listAsRecent({ profile }: Call, { path, temporary }: ProjectFile): Promise<void> {
  try {
    const kept = temporary ? await pathForCopy(profile, basename(path)) : path
    if (temporary) await copyFile(path, kept)
    await addRecent(profile, kept)
  } catch {
    // A profile that can't be written costs only the entry in the list.
  }
}

/** A file that can't be opened leaves the open project as it was. */
export async function openProjectFile(call: Call, file: ProjectFile): Promise<void> {
  const { path, temporary } = file
  const source = await sourceOf(call, file)
  call.session.load(await call.run(openProjectJob, { path, name: temporary ? basename(path) : path }), source)
  await listAsRecent(call, file)
}

async function destinationOf(call: Call, { as, name }: SaveOptions): Promise<ProjectFile | null> {
  const { source, project } = call.session
  if (source.path && !as) {
    const writtenAtMs = await writtenAtMsOf(source.path)
    if (writtenAtMs === undefined || writtenAtMs === source.writtenAtMs) return { path: source.path, temporary: false }
    throw new InputError(
      `${source.path} has been changed by another program. Use Save as, to keep both or to replace it.`,
    )
  }
  const stem = name ?? (source === UNTITLED ? project.surveys[0]?.name : null) ?? source.name
  const fileName = safeFileName(projectNameOf(safeFileName(stem)) + PROJECT_EXTENSION)
  if (!call.backend.dialogs) return { path: await call.files.scratchPath(fileName), temporary: true }
  const path = await call.askWhereToSave(source.path ?? fileName)
  const measurements = call.files.inputPaths.filter((input) => extname(input) !== PROJECT_EXTENSION)
  await checkOutputs([path], measurements)
  return path ? { path, temporary: false } : null
}

async function save(call: Call, options: SaveOptions): Promise<Saved> {
  const file = await destinationOf(call, options)
  if (!file) return null
  await call.session.save(async (project) => {
    await call.run(saveProjectJob, { path: file.path, project })
    return sourceOf(call, file)
  })
  await listAsRecent(call, file)
  if (file.temporary) call.send({ kind: 'download', ...call.files.offerDownload(file.path) })
  return { name: basename(file.path) }
}

let lastSave: Promise<unknown> = Promise.resolve()

/** Saves take turns, or an older state could reach the file after a newer one. */
export function saveProjectFile(call: Call, options: SaveOptions): Promise<Saved> {
  const saved = lastSave.then(() => save(call, options))
  lastSave = saved.catch(() => undefined)
  return saved
}
