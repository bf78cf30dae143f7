import { randomUUID } from 'node:crypto'
import { copyFile, mkdir, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../core/common/errors'
import { OSM_CREDIT } from '../../core/world/open/credits'
import { stemOf } from '../../core/world/source-file'
import { fileError } from '../files/errors'
import type { HeldFile } from '../session/file-handles'
import type { Profile } from '../session/profile'
import { hostOfTiles } from './address'
import { addressOf } from './services'
import type { KeptBaseMap } from './settings'

export const OSM_ID = 'osm'

const copiesFolder = (profile: Profile): string => join(profile.folder, 'base-maps')

/** OpenStreetMap, then the user's own. */
export const baseMapsOf = (profile: Profile): KeptBaseMap[] => [
  {
    id: OSM_ID,
    kind: 'xyz',
    name: 'OpenStreetMap',
    credit: OSM_CREDIT.short,
    maxZoom: 19,
    address: addressOf(profile, 'streets'),
  },
  ...profile.preferences.baseMaps,
]

export function baseMapWith(profile: Profile, id: string): KeptBaseMap {
  const found = baseMapsOf(profile).find((each) => each.id === id)
  if (!found) throw new InputError('That base map is no longer in the list.')
  return found
}

const keep = (profile: Profile, added: KeptBaseMap): Promise<void> =>
  profile.update(({ baseMaps }) => ({ baseMaps: [...baseMaps, added], baseMapId: added.id }))

/** Adds it and chooses it. That allows no request yet. */
export async function addTileServer(
  profile: Profile,
  server: { name: string; address: string; credit: string; maxZoom: number },
): Promise<void> {
  const host = hostOfTiles(server.address)
  await keep(profile, { ...server, kind: 'xyz', id: randomUUID(), name: server.name || host })
}

/** The file stays where it is, unless it is a browser's upload, which would go when the app ends. */
export async function addTileArchive(profile: Profile, file: HeldFile): Promise<void> {
  const { TileArchive } = await import('./tile-archive')
  const facts = await new TileArchive(file).facts()
  const id = randomUUID()
  const path = file.temporary ? join(copiesFolder(profile), `${id}.pmtiles`) : file.path
  try {
    if (file.temporary) {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 })
      await copyFile(file.path, path)
    }
  } catch (error) {
    throw fileError(error, 'write', path)
  }
  await keep(profile, { ...facts, kind: 'pmtiles', id, name: stemOf(basename(file.name)), path })
}

/** The user's own file is never deleted. */
export async function removeBaseMap(profile: Profile, id: string): Promise<void> {
  const gone = baseMapWith(profile, id)
  await profile.update(({ baseMaps, baseMapId }) => ({
    baseMaps: baseMaps.filter((each) => each.id !== id),
    baseMapId: baseMapId === id ? null : baseMapId,
  }))
  if (gone.kind === 'pmtiles' && dirname(gone.path) === copiesFolder(profile)) await rm(gone.path, { force: true })
}
