import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { InputError } from '../../core/common/errors'
import { getItem } from '../../core/project/items'
import type { Item } from '../../core/project/types'
import type { KnownGround } from '../../core/world/types'
import type { Call } from './call'
import { groundOf } from './routes/fields'

export const groundIdsSchema = z.object({
  buildingsId: z.string().nullable().default(null),
  terrainId: z.string().nullable().default(null),
})

/** Buildings and terrain of the project, as one piece of ground that the buildings bound. Null for neither. */
export function givenGround(
  call: Call,
  { buildingsId, terrainId }: z.infer<typeof groundIdsSchema>,
): (KnownGround & { items: Item[] }) | null {
  const { project } = call.session
  const built = buildingsId === null ? null : getItem(project, 'buildings', buildingsId)
  const laid = terrainId === null ? null : getItem(project, 'terrains', terrainId)
  if (built && laid && !isDeepStrictEqual(built.frame, laid.frame))
    throw new InputError(`“${built.name}” and “${laid.name}” were added for different ground. Add them again together.`)
  const items = [built ?? [], laid ?? []].flat()
  if (items.length === 0) return null
  return { ...groundOf(call, items[0].id), buildings: built?.buildings ?? null, terrain: laid?.terrain ?? null, items }
}
