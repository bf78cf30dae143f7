import type { Area } from '../../core/world/open/area'
import { buildingsOfReply } from '../../core/world/open/overpass'
import { terrainOfTiles, type ElevationReplies } from '../../core/world/open/terrarium'
import { defineJob } from '../pool/job'

export const tileTerrainJob = defineJob(
  'download/terrain',
  ({ area, ...replies }: ElevationReplies & { area: Area }, context) => terrainOfTiles(area, replies, context),
)

export const overpassJob = defineJob(
  'download/buildings',
  ({ area, ...reply }: { area: Area; host: string; bytes: Uint8Array }) => buildingsOfReply(area, reply),
)
