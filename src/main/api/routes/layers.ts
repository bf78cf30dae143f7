import { z } from 'zod'
import { getItem } from '../../../core/project/items'
import { backgroundJob } from '../../jobs/overlay'
import { fileRefSchema } from '../../session/file-handles'
import { addGround } from '../ground-items'
import { route } from '../route'
import { byId, groundOf, onGround } from './fields'

export const buildingRoutes = {
  /** One file of footprints. `ground.add` takes several, and needs no survey. */
  load: route(onGround.extend({ file: fileRefSchema }), async ({ file, onId }, call) => {
    const { buildingsId, warnings } = await addGround(
      call,
      { terrain: [], buildings: [call.files.resolve(file)] },
      onId,
    )
    return { id: buildingsId as string, warnings }
  }),

  get: route(byId, ({ id }, { session }) => getItem(session.project, 'buildings', id).buildings),
}

const imageSchema = onGround.extend({
  /** A GeoTIFF, or a PNG or JPEG with its world file and perhaps its .prj. */
  files: z.array(fileRefSchema).min(1).max(8),
  /** For files that don't name theirs. Null takes the survey's own coordinates. */
  crs: z.string().nullable().default(null),
})

export const backgroundRoutes = {
  load: route(imageSchema, async ({ files, crs, onId }, call) => {
    const ground = groundOf(call, onId)
    const { name, warnings, ...image } = await call.run(backgroundJob, {
      files: files.map(call.files.resolve),
      crs,
      ...ground,
    })
    return { ...call.put('Add background', 'backgrounds', { frame: ground.frame, ...image }, { name }), warnings }
  }),

  get: route(byId, ({ id }, { session }) => {
    const { bytes, mediaType, corners } = getItem(session.project, 'backgrounds', id)
    return { bytes, mediaType, corners }
  }),
}
