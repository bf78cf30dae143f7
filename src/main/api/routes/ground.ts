import { z } from 'zod'
import { getItem } from '../../../core/project/items'
import { fileUsesJob } from '../../jobs/ground'
import { fileRefSchema } from '../../session/file-handles'
import { downloadGround, downloadSchema } from '../download-ground'
import { addGround, bringGround } from '../ground-items'
import { route } from '../route'
import { byId, onGround } from './fields'

const files = z.array(fileRefSchema).max(1000)

const addSchema = z.object({
  terrain: files.default([]),
  buildings: files.default([]),
  /** The survey, model or buildings to read them for. Null lets the files set the frame. */
  onId: z.string().nullable().default(null),
})

export const groundRoutes = {
  /** What each of some dropped files is for. */
  uses: route(z.object({ files }), (input, call) => call.run(fileUsesJob, input.files.map(call.files.resolve))),

  add: route(addSchema, ({ terrain, buildings, onId }, call) =>
    addGround(call, { terrain: terrain.map(call.files.resolve), buildings: buildings.map(call.files.resolve) }, onId),
  ),

  /** Fetches open terrain and buildings. The user must have allowed their hosts to learn of the area's middle. */
  download: route(downloadSchema, (request, call) => downloadGround(call, request)),

  /** Places terrain and buildings of the project on other ground, such as a survey that came after them. */
  bring: route(onGround.extend({ ids: z.array(z.string()) }), ({ ids, onId }, call) => bringGround(call, ids, onId)),

  terrain: route(byId, ({ id }, { session }) => getItem(session.project, 'terrains', id).terrain),
}
