import { z } from 'zod'
import { getItem } from '../../../core/project/items'
import { buildingsJob } from '../../jobs/buildings'
import { backgroundJob } from '../../jobs/overlay'
import { fileRefSchema } from '../../session/file-handles'
import { route } from '../route'
import { byId, groundOf, onGround } from './fields'

export const buildingRoutes = {
  /** GeoJSON footprints, to draw and to give a fit as its prior. */
  load: route(onGround.extend({ file: fileRefSchema }), async ({ file: ref, onId }, call) => {
    const { frame } = groundOf(call, onId)
    const file = call.files.resolve(ref)
    const { buildings, warnings } = await call.run(buildingsJob, { file, frame })
    return { ...call.put('Add buildings', 'buildings', { frame, buildings }, { name: file.name }), warnings }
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
    const { name, ...image } = await call.run(backgroundJob, { files: files.map(call.files.resolve), crs, ...ground })
    return call.put('Add background', 'backgrounds', { frame: ground.frame, ...image }, { name })
  }),

  get: route(byId, ({ id }, { session }) => {
    const { bytes, mediaType, corners } = getItem(session.project, 'backgrounds', id)
    return { bytes, mediaType, corners }
  }),
}
