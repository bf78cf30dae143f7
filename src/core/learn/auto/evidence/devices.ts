import { z } from 'zod'
import { powerToDb } from '../../../common/math'
import { rangeM } from '../../../world/links'
import type { DeviceIds, Links } from '../../../world/types'

/** What each named device adds to a link's gain: an offset, and a slope for one that saturates or has a noise floor. */
export const devicesSchema = z.object({
  names: z.array(z.string()),
  offsetDb: z.array(z.number()),
  /** Per dB of 10·log10(range), about `pivotDb`. */
  slope: z.array(z.number()),
  pivotDb: z.array(z.number()),
})
export type Devices = z.infer<typeof devicesSchema>

export const NO_DEVICES: Devices = { names: [], offsetDb: [], slope: [], pivotDb: [] }

const deviceGainDb = (devices: Devices, device: number, logRangeDb: number): number =>
  device < 0 ? 0 : devices.offsetDb[device] + devices.slope[device] * (logRangeDb - devices.pivotDb[device])

/** Each link's place in `devices`, or −1 for one that the survey didn't have. */
export function matchDevices(devices: Devices, ids: DeviceIds | null, count: number): Int32Array {
  if (!ids) return new Int32Array(count).fill(-1)
  const placeOf = new Map(devices.names.map((name, place) => [name, place]))
  const places = ids.names.map((name) => placeOf.get(name) ?? -1)
  return ids.index.map((id) => (id < 0 ? -1 : places[id]))
}

/** The devices at each link's ends, as places in the model's lists, and what they add to its gain. */
export interface LinkDevices {
  tx: Int32Array
  rx: Int32Array
  gainDb: Float32Array
}

export interface EndDevices {
  txDevices: Devices
  rxDevices: Devices
}

export function linkDevices({ txDevices, rxDevices }: EndDevices, links: Links): LinkDevices {
  const tx = matchDevices(txDevices, links.txIds, links.count)
  const rx = matchDevices(rxDevices, links.rxIds, links.count)
  const gainDb = new Float32Array(links.count)
  for (let link = 0; (links.txIds || links.rxIds) && link < links.count; link++) {
    const logRangeDb = powerToDb(rangeM(links, link))
    gainDb[link] = deviceGainDb(txDevices, tx[link], logRangeDb) + deviceGainDb(rxDevices, rx[link], logRangeDb)
  }
  return { tx, rx, gainDb }
}

/** Shrinks each estimate by how much of the spread between devices is more than their noise (empirical Bayes). */
function shrink(estimates: number[], noiseVariances: number[]): number[] {
  const excess = estimates.flatMap((value, i) =>
    Number.isFinite(noiseVariances[i]) ? value ** 2 - noiseVariances[i] : [],
  )
  const between = Math.max(0, excess.reduce((sum, each) => sum + each, 0) / Math.max(1, excess.length))
  return estimates.map((value, i) => (between > 0 ? (value * between) / (between + noiseVariances[i]) : 0))
}

export interface DeviceFit {
  /** A device with fewer links gets nothing. */
  leastLinks: number
  slopes: boolean
  /** How much each link counts, up to 1. Absent, all count alike. */
  weights?: Float32Array
}

/** Links along a route repeat each other, so a slope is trusted as if this many made one. */
const LINKS_PER_SLOPE_SAMPLE = 5

/** Fits the devices to the residuals that aren't NaN. */
export function fitDevices(
  ids: DeviceIds | null,
  logRangeDb: Float32Array,
  residualDb: Float32Array,
  how: DeviceFit,
): Devices {
  if (!ids) return NO_DEVICES
  const sums = ids.names.map(() => ({ n: 0, x: 0, y: 0, xx: 0, xy: 0, yy: 0 }))
  residualDb.forEach((y, link) => {
    if (ids.index[link] < 0 || Number.isNaN(y)) return
    const x = logRangeDb[link]
    const sum = sums[ids.index[link]]
    const weight = how.weights?.[link] ?? 1
    sum.n += weight
    sum.x += weight * x
    sum.y += weight * y
    sum.xx += weight * x * x
    sum.xy += weight * x * y
    sum.yy += weight * y * y
  })
  const used = sums.filter(({ n }) => n >= how.leastLinks)
  const freedom = used.reduce((total, { n }) => total + n - 1, 0)
  // With one link each, an offset can't be told from shadowing.
  const variance = freedom < 10 ? Infinity : used.reduce((total, { n, y, yy }) => total + yy - (y * y) / n, 0) / freedom
  const spreads = sums.map(({ n, x, xx }) => (how.slopes && n >= 30 ? xx - (x * x) / n : 0))
  return {
    names: ids.names,
    offsetDb: shrink(
      sums.map(({ n, y }) => y / Math.max(1, n)),
      sums.map(({ n }) => (n >= how.leastLinks ? variance / n : Infinity)),
    ),
    slope: shrink(
      sums.map(({ n, x, y, xy }, i) => (spreads[i] > 1 ? (xy - (x * y) / n) / spreads[i] : 0)),
      spreads.map((spread) => (spread > 1 ? (LINKS_PER_SLOPE_SAMPLE * variance) / spread : Infinity)),
    ),
    pivotDb: sums.map(({ n, x }) => x / Math.max(1, n)),
  }
}
