import { sharedArray } from '../../../common/arrays'
import { rangeM } from '../../../world/links'
import type { Links, Terrain } from '../../../world/types'
import { type EndDevices, linkDevices } from '../evidence/devices'
import { GEOMETRY_WIDTH, writeGeometry } from '../evidence/observations'
import { RAY_WIDTH } from '../obstacles/box'
import type { Ensemble } from '../obstacles/ensemble'
import { OBSTRUCTION, OBSTRUCTION_WIDTH, ObstructionTracer } from '../obstacles/obstruction'
import { writeRay } from '../obstacles/rays'
import { REFLECTION_WIDTH, ReflectionTracer } from './reflection'

export const LOSS_WIDTH = OBSTRUCTION_WIDTH + REFLECTION_WIDTH + 11

/**
 * What a link's loss is regressed on: its obstruction, its reflections, its geometry, its devices and where it is.
 * An `obstruction` that has been traced already is not traced again.
 */
export function createLossFeatures(
  channel: EndDevices & { ensemble: Ensemble; terrain: Terrain | null },
): (links: Links, obstruction?: Float32Array) => Float32Array {
  const { grid } = channel.ensemble
  const mirrors = new ReflectionTracer(channel.ensemble, channel.terrain)
  const geometry = new Float32Array(GEOMETRY_WIDTH)
  const ray = new Float32Array(RAY_WIDTH)
  return (links, obstruction) => {
    const tracer = obstruction ? null : new ObstructionTracer(channel.ensemble, true, channel.terrain)
    const deviceDb = linkDevices(channel, links).gainDb
    const values = sharedArray(Float32Array, links.count * LOSS_WIDTH)
    for (let link = 0; link < links.count; link++) {
      let at = link * LOSS_WIDTH
      tracer?.trace(links, link, values, at)
      if (obstruction)
        for (let k = 0; k < OBSTRUCTION_WIDTH; k++) values[at + k] = obstruction[link * OBSTRUCTION_WIDTH + k]
      if (values[at + OBSTRUCTION.clearShare] < 1) {
        writeRay(links, link, grid, ray, 0)
        mirrors.trace(ray, values, at + OBSTRUCTION_WIDTH)
      }
      at += OBSTRUCTION_WIDTH + REFLECTION_WIDTH
      writeGeometry(links, link, geometry, 0)
      for (let k = 1; k < GEOMETRY_WIDTH; k++) values[at++] = geometry[k]
      values[at++] = deviceDb[link]
      const txIsLower = links.tx[3 * link + 2] < links.rx[3 * link + 2]
      const low = txIsLower ? links.tx : links.rx
      const high = txIsLower ? links.rx : links.tx
      const range = rangeM(links, link)
      for (let axis = 0; axis < 2; axis++) {
        const origin = axis === 0 ? grid.minX : grid.minY
        values[at++] = low[3 * link + axis] - origin
        values[at++] = high[3 * link + axis] - origin
        values[at++] = (high[3 * link + axis] - low[3 * link + axis]) / range
      }
      values[at++] = low[3 * link + 2]
      values[at] = high[3 * link + 2]
    }
    return values
  }
}
