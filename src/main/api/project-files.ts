import { copyFile } from 'node:fs/promises'
import { basename, extname } from 'node:path'
import { PROJECT_EXTENSION } from '../../core/wire/file-kinds'
import { checkOutputs } from '../files/check-outputs'
import { openProjectJob, saveProjectJob } from '../jobs/project'
import { safeFileName, type HeldFile } from '../session/file-handles'
import { addRecent, isCopy, pathForCopy, projectNameOf } from '../session/recents'
import { UNTITLED } from '../session/session'
import type { Call, Saved } from './call'

/** A file that can't be opened leaves the open project as it was. */
export async function openProjectFile(call: Call, file: Omit<HeldFile, 'name'>): Promise<void> {
  const project = await call.run(openProjectJob, {
    path: file.path,
    name: file.temporary ? basename(file.path) : file.path,
  })
  const path = file.temporary ? await keepCopy(call, file.path) : file.path
  call.session.load(project, { name: projectNameOf(file.path), path })
  if (path) await addRecent(call.profile, path)
}

/** Null if the profile can't take the copy, which only costs the entry in the recent list. */
async function keepCopy({ profile }: Call, upload: string): Promise<string | null> {
  try {
    const copy = await pathForCopy(profile, basename(upload))
    await copyFile(upload, copy)
    return copy
  } catch {
    return null
  }
}

/** Saves take turns, or an older state could reach the file after a newer one. */
let lastSave: Promise<unknown> = Promise.resolve()

/** `as` asks for a new place; in a browser, which can't ask, `name` names the download. */
export function saveProjectFile(call: Call, options: { as: boolean; name?: string }): Promise<Saved> {
  const saved = lastSave.then(() => save(call, options))
  lastSave = saved.catch(() => undefined)
  return saved
}

async function save(call: Call, { as, name }: { as: boolean; name?: string }): Promise<Saved> {
  const { session, profile, files } = call
  const { source } = session
  const ownPath = source.path && !isCopy(profile, source.path) ? source.path : null
  const stem = name ?? (source === UNTITLED ? session.project.surveys[0]?.name : null) ?? source.name
  const fileName = safeFileName(projectNameOf(safeFileName(stem)) + PROJECT_EXTENSION)

  let path = ownPath
  if (as || !path) {
    path = call.backend.dialogs ? await call.askWhereToSave(ownPath ?? fileName) : await pathForCopy(profile, fileName)
    if (!path) return null
    const measurements = files.inputPaths.filter((input) => extname(input) !== PROJECT_EXTENSION)
    await checkOutputs([path], measurements)
  }
  const target = path
  await session.save({ name: projectNameOf(target), path: target }, (project) =>
    call.run(saveProjectJob, { path: target, project }),
  )
  await addRecent(profile, target)
  if (isCopy(profile, target)) call.send({ kind: 'download', ...files.offerDownload(target) })
  return { name: basename(target) }
}
