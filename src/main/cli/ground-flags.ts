import type { Command } from 'commander'
import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { type Added, addItem, type Content } from '../../core/project/items'
import type { BuildingsItem, ItemsByKind, Project, TerrainItem } from '../../core/project/types'
import { layersName } from '../../core/world/file-formats'
import type { GroundFiles } from '../../core/world/read-ground'
import type { InputFile } from '../import/read-survey'
import type { GivenTerrain } from '../import/terrain-source'
import { repeated } from './values'

export interface GroundFlags {
  terrain?: string[]
  buildings?: string[]
}

export const declareTerrainFlag = (command: Command): Command =>
  command.option(
    '--terrain <file>',
    'ground heights as GeoTIFF, SRTM .hgt or ESRI ASCII; repeat it for more tiles',
    repeated,
  )

export function declareGroundFlags(command: Command): void {
  declareTerrainFlag(command).option(
    '--buildings <file>',
    'footprints with heights, as GeoJSON, Shapefile, KML or OpenStreetMap; repeatable',
    repeated,
  )
}

export const groundPathsOf = ({ terrain = [], buildings = [] }: GroundFlags): string[] => [...terrain, ...buildings]

export function groundFilesOf({
  terrain = [],
  buildings = [],
}: GroundFlags): Record<'terrain' | 'buildings', InputFile[]> {
  const fileOf = (path: string): InputFile => ({ path, name: basename(path) })
  return { terrain: terrain.map(fileOf), buildings: buildings.map(fileOf) }
}

export const givenTerrainOf = (flags: GroundFlags): GivenTerrain[] =>
  flags.terrain ? [{ files: groundFilesOf(flags).terrain }] : []

/** Several fits of one file share one stored copy of it. */
export function addOnce<Kind extends 'surveys' | 'buildings' | 'terrains'>(
  project: Project,
  kind: Kind,
  name: string,
  content: Content<Kind>,
): Added<Kind> {
  const items = project[kind] as ItemsByKind[Kind][]
  const item = items.find((each) => isDeepStrictEqual(each, { ...each, ...content }))
  return item ? { project, item } : addItem(project, kind, name, content)
}

export interface GroundItems {
  buildings: BuildingsItem | null
  terrain: TerrainItem | null
}

/** Keeps what the flags gave in the project. */
export function addGroundItems(
  start: Project,
  ground: GroundFiles | null,
  flags: GroundFlags,
): GroundItems & { project: Project } {
  const files = groundFilesOf(flags)
  const built =
    ground?.buildings &&
    addOnce(start, 'buildings', layersName(files.buildings), { frame: ground.frame, buildings: ground.buildings })
  const project = built?.project ?? start
  const laid = ground?.terrain && addOnce(project, 'terrains', layersName(files.terrain), ground.terrain)
  return { project: laid?.project ?? project, buildings: built?.item ?? null, terrain: laid?.item ?? null }
}
