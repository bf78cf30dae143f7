import { z } from 'zod'
import { InputError } from '../../core/common/errors'
import { emptyProject } from '../../core/project/items'
import { latLonSchema, latLonText } from '../../core/world/frame'
import { areaOf, areaRefusal, middleOfArea, squareAround, type Area } from '../../core/world/open/area'
import { OSM_CREDIT, TERRAIN_TILES_CREDIT } from '../../core/world/open/credits'
import { overpassJob, tileTerrainJob } from '../jobs/download'
import { fetchBuildings, fetchElevation, type Download } from '../network/open-ground'
import { addressOf, hostOfService } from '../network/services'
import { CancelledError } from '../pool/job'
import { UNTITLED } from '../session/session'
import type { Call } from './call'
import { placeGround, type AddedGround, type NewGround } from './ground-items'
import { groundOf, onGround } from './routes/fields'

export const downloadSchema = z.object({
  /** Ground of the project, or a square. `fresh` makes that a new project, but only once there is something to put in it. */
  where: z.union([onGround, z.object({ centre: latLonSchema, sideM: z.number().min(100), fresh: z.boolean() })]),
  terrain: z.boolean(),
  buildings: z.boolean(),
  flood: z.boolean().default(true),
})

type Request = z.infer<typeof downloadSchema>

/** The share of the progress bar that each part has. */
const SPANS = { terrain: [0, 0.4], buildings: [0.4, 1] }

function downloadOf(call: Call, area: Area, kind: keyof typeof SPANS, signal: AbortSignal): Download {
  const service = kind === 'terrain' ? 'elevation' : 'overpass'
  const address = addressOf(call.profile, service)
  hostOfService(service, address)
  const [from, to] = SPANS[kind]
  const progress = (share: number, stage: string): void =>
    call.send({ kind: 'progress', fraction: from + share * (to - from), stage })
  return { area, address, signal, progress }
}

async function getTerrain(call: Call, download: Download, flood: boolean): Promise<NewGround['terrain']> {
  const { area, progress } = download
  const replies = await fetchElevation(call.backend.network.tiles, download)
  const onProgress = (): void => progress(1, 'Terrain: joining the tiles')
  const placed = await call.run(tileTerrainJob, { area, flood, ...replies }, { onProgress })
  const own = call.profile.preferences.services.elevationCredit?.trim()
  const credit = own ? { short: own, full: own } : TERRAIN_TILES_CREDIT
  return { name: `Terrain at ${latLonText(middleOfArea(area))}`, content: { ...placed, credits: [credit] } }
}

async function getBuildings(call: Call, download: Download, warnings: string[]): Promise<NewGround['buildings']> {
  const { area, progress } = download
  const reply = await fetchBuildings(call.backend.network.fetcher, download)
  progress(0.95, 'Buildings: reading the footprints')
  const { buildings, ...read } = await call.run(overpassJob, { area, ...reply })
  warnings.push(...read.warnings)
  return { name: 'OpenStreetMap buildings', content: { ...area, buildings, credits: [OSM_CREDIT] } }
}

/** Fetches open terrain and buildings into the project, as one undo step. If only one of them fails, the other is kept. */
export async function downloadGround(
  call: Call,
  { where, flood, ...wanted }: Request,
): Promise<AddedGround & { failures: string[] }> {
  const onId = 'onId' in where ? where.onId : null
  const area = 'onId' in where ? areaOf(groundOf(call, where.onId)) : squareAround(where.centre, where.sideM)
  const kinds = (['terrain', 'buildings'] as const).filter((kind) => wanted[kind])
  const refusal =
    kinds.length === 0
      ? 'Choose terrain, buildings or both.'
      : kinds.map((kind) => areaRefusal(area, kind)).find(Boolean)
  if (refusal) throw new InputError(refusal)
  call.backend.network.fetcher.resume()

  const [warnings, failures]: string[][] = [[], []]
  const ground = await call.whileWanted(async (signal) => {
    async function attempt<Part>(
      kind: keyof typeof SPANS,
      get: (download: Download) => Promise<Part>,
    ): Promise<Part | null> {
      try {
        return wanted[kind] ? await get(downloadOf(call, area, kind, signal)) : null
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        failures.push(`No ${kind}: ${error.message}`)
        return null
      }
    }
    const terrain = await attempt('terrain', (download) => getTerrain(call, download, flood))
    const buildings = await attempt('buildings', (download) => getBuildings(call, download, warnings))
    if (signal.aborted) throw new CancelledError()
    return { terrain, buildings }
  })
  if (!ground.terrain && !ground.buildings) throw new InputError(failures.join(' '))
  if ('fresh' in where && where.fresh) call.session.load(emptyProject(), UNTITLED)
  const added = await placeGround(call, ground, onId)
  return { ...added, warnings: [...warnings, ...added.warnings], failures }
}
