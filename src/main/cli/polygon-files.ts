import { basename } from 'node:path'
import { InputError } from '../../core/common/errors'
import { countText } from '../../core/common/text'
import { readPolygons } from '../../core/plan/areas'
import type { Polygon } from '../../core/plan/types'
import type { Frame } from '../../core/world/types'
import { readText } from '../files/read'

export async function readPolygonFiles(paths: readonly string[], frame: Frame, most = Infinity): Promise<Polygon[]> {
  const read = async (path: string): Promise<Polygon[]> => readPolygons(await readText(path), frame, basename(path))
  const polygons = (await Promise.all(paths.map(read))).flat()
  if (polygons.length <= most) return polygons
  throw new InputError(
    `There are ${countText(polygons.length)} polygons in ${paths.join(', ')}, and the limit is ${countText(most)}. ` +
      'Keep those near the site, or merge them.',
  )
}
