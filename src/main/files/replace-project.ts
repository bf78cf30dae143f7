import { constants } from 'node:fs'
import { copyFile, open, rm, stat } from 'node:fs/promises'
import { extname } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { ITEM_KINDS } from '../../core/project/items'
import type { Item, Project } from '../../core/project/types'
import { fileError } from './errors'
import { openProject, saveProject } from './project-file'

const PAGE_PARTS = { plan: 'plans', view: 'markers or view settings' } as const

/** What only `old` holds, in words. An item of the same name is its successor, as when a command is run again. */
function lostParts(old: Project, next: Project): string[] {
  const items = ITEM_KINDS.flatMap((kind) => {
    const successors = new Set(next[kind].map(({ name }: Item) => name))
    const lost = old[kind].map(({ name }: Item) => name).filter((name) => !successors.has(name))
    return lost.length > 0 ? [`other ${kind} ("${lost.join('", "')}")`] : []
  })
  const parts = (['plan', 'view'] as const).filter(
    (part) => Object.keys(old[part]).length > 0 && !isDeepStrictEqual(old[part], next[part]),
  )
  return [...parts.map((part) => PAGE_PARTS[part]), ...items]
}

/** Why the file is worth keeping, or null. */
async function reasonToKeep(path: string, next: Project): Promise<string | null> {
  const info = await stat(path).catch(() => null)
  if (!info?.isFile() || info.size === 0) return null
  // It may be a newer Beamscape's, or no project at all.
  const old = await openProject(path).catch(() => null)
  if (!old) return 'could not be read as a project'
  const lost = lostParts(old, next)
  return lost.length > 0 ? `held ${new Intl.ListFormat('en-GB').format(lost)}` : null
}

/** Copies site.beamscape to site.backup.beamscape, or to site.backup-2.beamscape and so on: never over a file. */
async function backUp(path: string): Promise<string> {
  const extension = extname(path)
  const stem = path.slice(0, path.length - extension.length)
  for (let number = 1; ; number++) {
    const backup = `${stem}.backup${number > 1 ? `-${number}` : ''}${extension}`
    try {
      await copyFile(path, backup, constants.COPYFILE_EXCL)
      const file = await open(backup, 'r+')
      await file.sync().finally(() => file.close())
      return backup
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw fileError(error, 'write', backup)
    }
  }
}

/** Saves a project, and first backs up a file of that name if work would be lost with it. Gives a warning if it did. */
export async function replaceProject(path: string, project: Project): Promise<string[]> {
  const reason = await reasonToKeep(path, project)
  const backup = reason && (await backUp(path))
  try {
    await saveProject(path, project)
  } catch (error) {
    // The old file is still in its place.
    if (backup) await rm(backup).catch(() => undefined)
    throw error
  }
  return backup ? [`The earlier ${path} ${reason}, so it is kept as ${backup}.`] : []
}
