import { randomUUID } from 'node:crypto'
import { mkdir, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../core/common/errors'
import { PROJECT_EXTENSION } from '../../core/project/wire/file-kinds'
import type { Profile } from './profile'

export interface RecentProject {
  id: string
  name: string
  /** For display. Null for a copy that the browser host kept of an upload or a download. */
  folder: string | null
  usedAt: string
}

const MAX_RECENTS = 10

const copiesFolder = (profile: Profile): string => join(profile.folder, 'copies')

export const projectNameOf = (path: string): string => basename(path, PROJECT_EXTENSION)

/** A browser doesn't say where its uploads and downloads are, so its recent projects are copies in the profile. */
export const isCopy = (profile: Profile, path: string): boolean => dirname(path) === copiesFolder(profile)

export async function pathForCopy(profile: Profile, fileName: string): Promise<string> {
  await mkdir(copiesFolder(profile), { recursive: true, mode: 0o700 })
  return join(copiesFolder(profile), fileName)
}

export const listRecents = (profile: Profile): RecentProject[] =>
  profile.preferences.recents.map(({ id, path, usedAt }) => ({
    id,
    name: projectNameOf(path),
    folder: isCopy(profile, path) ? null : dirname(path),
    usedAt,
  }))

export function recentPath(profile: Profile, id: string): string {
  const recent = profile.preferences.recents.find((each) => each.id === id)
  if (!recent) throw new InputError('That project is no longer in the list of recent ones.')
  return recent.path
}

export async function addRecent(profile: Profile, path: string): Promise<void> {
  const entry = { id: randomUUID(), path, usedAt: new Date().toISOString() }
  await profile.note(({ recents }) => ({ recents: [entry, ...recents.filter((each) => each.path !== path)] }))
  for (const { id } of profile.preferences.recents.slice(MAX_RECENTS)) await removeRecent(profile, id)
}

/** Takes a project off the list. The user's own file is never deleted. */
export async function removeRecent(profile: Profile, id: string): Promise<void> {
  const path = recentPath(profile, id)
  await profile.note(({ recents }) => ({ recents: recents.filter((each) => each.id !== id) }))
  if (isCopy(profile, path)) await rm(path, { force: true })
}
