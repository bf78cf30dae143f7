import { z } from 'zod'
import { latLonSchema } from '../../../core/world/frame'
import { addTileArchive, addTileServer, removeBaseMap } from '../../network/base-maps'
import { MAX_TILE_ZOOM } from '../../network/settings'
import { fileRefSchema } from '../../session/file-handles'
import { route } from '../route'
import { byId } from './fields'

const zoom = z.int().min(0).max(MAX_TILE_ZOOM)

const serverSchema = z.object({
  address: z.string().trim().max(2000),
  name: z.string().trim().max(200).default(''),
  credit: z.string().trim().max(500).default(''),
  maxZoom: zoom.default(19),
})

const tileSchema = byId.extend({
  tile: z
    .object({ z: zoom, x: z.int().min(0), y: z.int().min(0) })
    .refine(({ z, x, y }) => Math.max(x, y) < 2 ** z, 'The tile is beyond the world’s edge.'),
  /** Where the map's work is. */
  place: latLonSchema,
  keptOnly: z.boolean(),
})

/** Base maps belong to the profile, so none of this changes the project. */
export const baseMapRoutes = {
  choose: route(z.object({ id: z.string().nullable() }), ({ id }, { profile }) =>
    profile.note(() => ({ baseMapId: id })),
  ),

  addServer: route(serverSchema, (server, { profile }) => addTileServer(profile, server)),

  addFile: route(z.object({ file: fileRefSchema }), ({ file }, { profile, files }) =>
    addTileArchive(profile, files.resolve(file)),
  ),

  remove: route(byId, ({ id }, { profile }) => removeBaseMap(profile, id)),

  tile: route(tileSchema, ({ id, tile, ...asking }, call) =>
    call.whileWanted((signal) => call.backend.network.baseMapTile(id, tile, { ...asking, signal })),
  ),
}
