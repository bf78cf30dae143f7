import { sharedArray } from '../common/arrays'
import { clamp, RAD_PER_DEG } from '../common/math'
import type { Links } from '../world/types'
import { PlatformDirection } from './orientation'

/** How a transmitter's array really stands, against its logged attitude. */
export interface Alignment {
  /** Null for a transmitter with no name. */
  txId: string | null
  /** Added to the logged yaw: the compass's error, and any turn of the mounting. */
  headingDeg: number
  /** The array's tilt on the platform, signed as in `Links`. */
  pitchDeg: number
  rollDeg: number
}

/** The links under their arrays' true attitudes. Where the survey had one transmitter, unnamed links are its. */
export function alignLinks<Aligned extends Links>(links: Aligned, alignments: readonly Alignment[]): Aligned {
  if (alignments.length === 0) return links
  const unnamed = alignments.length === 1 ? alignments[0] : alignments.find(({ txId }) => txId === null)
  const only = alignments.length === 1 && unnamed?.txId === null ? unnamed : undefined
  const named = links.txIds?.names.map((name) => alignments.find(({ txId }) => txId === name) ?? only)
  const [yawDeg, pitchDeg, rollDeg] = [0, 1, 2].map(() => sharedArray(Float32Array, links.count))
  const [platform, array] = [new PlatformDirection(), new PlatformDirection()]
  for (let link = 0; link < links.count; link++) {
    const id = links.txIds?.index[link] ?? -1
    const alignment = id < 0 ? unnamed : named?.[id]
    const yaw = (yawDeg[link] = (links.yawDeg?.[link] ?? 0) + (alignment?.headingDeg ?? 0))
    const pitch = (pitchDeg[link] = links.pitchDeg?.[link] ?? 0)
    const roll = (rollDeg[link] = links.rollDeg?.[link] ?? 0)
    if (!alignment || (alignment.pitchDeg === 0 && alignment.rollDeg === 0)) continue
    // Where east, north and up lie for the array gives its angles back.
    const seen = (east: number, north: number, up: number): PlatformDirection => {
      const { x, y, z } = platform.set(east, north, up, yaw, pitch, roll)
      return array.set(x, y, z, 0, alignment.pitchDeg, alignment.rollDeg)
    }
    yawDeg[link] = Math.atan2(seen(1, 0, 0).y, seen(0, 1, 0).y) / RAD_PER_DEG
    const up = seen(0, 0, 1)
    pitchDeg[link] = Math.asin(clamp(up.y, -1, 1)) / RAD_PER_DEG
    rollDeg[link] = Math.atan2(-up.x, up.z) / RAD_PER_DEG
  }
  return { ...links, yawDeg, pitchDeg, rollDeg }
}
