import { basename } from 'node:path'
import { readPolygons } from '../../core/plan/areas'
import type { Polygon } from '../../core/plan/types'
import type { Frame } from '../../core/world/types'
import { readText } from '../files/read'

export async function readPolygonFiles(paths: readonly string[], frame: Frame): Promise<Polygon[]> {
  const read = async (path: string): Promise<Polygon[]> => readPolygons(await readText(path), frame, basename(path))
  return (await Promise.all(paths.map(read))).flat()
}
