import { freeSpaceLossDb } from '../../radio/path-loss'
import { rangeM } from '../../world/links'
import { type ChannelPredictor, mixtureSdDb } from '../predictions'
import { PATH, PATH_WIDTH, PathTracer } from './paths'
import type { Scenery } from './scenery'

/** A clear urban path's shadowing, from 3GPP TR 38.901. */
const CLEAR_SD_DB = 4
/** What formulas miss of a blocked path. */
const BLOCKED_SD_DB = 10
/** With no buildings given, clutter may take anything from nothing to 30 dB. This is the RMS of that. */
const CLUTTER_SD_DB = 17

/** The channel from published formulas alone, for links of `onTerrain`. Nothing was measured, so there is no evidence. */
export function createDraftPredictor(scenery: Scenery): ChannelPredictor {
  const tracer = new PathTracer(scenery)
  return (links) => {
    const paths = tracer.trace(links)
    const column = (valueOf: (link: number) => number): Float32Array =>
      new Float32Array(links.count).map((_, link) => valueOf(link))
    const field = (link: number, name: keyof typeof PATH): number => paths[link * PATH_WIDTH + PATH[name]]
    const freeDb = column((link) => -freeSpaceLossDb(rangeM(links, link), scenery.frequencyGhz))
    const pLos = column((link) => field(link, 'pClear'))
    const losGainDb = column((link) => freeDb[link] - field(link, 'clearDb'))
    const nlosGainDb = column((link) => freeDb[link] - field(link, 'blockedDb'))
    const losSdDb = column(() => (scenery.walls ? CLEAR_SD_DB : CLUTTER_SD_DB))
    const blockedSdDb = scenery.walls ? BLOCKED_SD_DB : CLUTTER_SD_DB
    // The truth is taken to lie anywhere between the two estimates.
    const nlosSdDb = column((link) => Math.sqrt(blockedSdDb ** 2 + field(link, 'doubtDb') ** 2 / 12))
    return {
      ...{ pLos, losGainDb, nlosGainDb, losSdDb, nlosSdDb },
      gainDb: column((link) => pLos[link] * losGainDb[link] + (1 - pLos[link]) * nlosGainDb[link]),
      gainSdDb: column((link) =>
        mixtureSdDb(pLos[link], losGainDb[link] - nlosGainDb[link], losSdDb[link], nlosSdDb[link]),
      ),
      evidence: column(() => 0),
    }
  }
}
