import { z } from 'zod'
import { uint16Array, uint8Array } from '../../../common/schema'
import { cellCount } from '../../../world/grid'
import type { ObstructionTracer } from './obstruction'
import type { RayLayout } from './layout'

/** For each cell of an ensemble's grid: how many links crossed it, and the lowest that any passed over its ground. */
export const coverageSchema = z.object({ links: uint16Array, lowestM: uint8Array })
export type RayCoverage = z.infer<typeof coverageSchema>

export function measureCoverage({ index, pointCount }: RayLayout): RayCoverage {
  const links = new Uint16Array(cellCount(index.grid))
  const lowestM = new Uint8Array(links.length).fill(255)
  for (let cell = 0; cell < links.length; cell++) {
    for (let entry = index.start[cell]; entry < index.start[cell + 1]; entry++) {
      if (index.ray[entry] < pointCount) continue
      links[cell] = Math.min(65_535, links[cell] + 1)
      lowestM[cell] = Math.min(lowestM[cell], index.floorM[entry])
    }
  }
  return { links, lowestM }
}

/** Obstacles thin out with height on about this scale, so the low part of a path counts most. */
const RISK_SCALE_M = 12
/** A cell that this many links crossed is half covered. */
const HALF_COVERED_LINKS = 5

/** The share of the last traced link's risk that lies before `t`, which runs from 0 at its lower end to 1. */
function riskBefore({ ray }: ObstructionTracer, t: number): number {
  const rise = ray[5] / RISK_SCALE_M + 1e-3
  return ((1 + rise) * t) / (1 + rise * t)
}

/** The share of the last traced link's risk that lies off the grid, where the samples hold nothing. */
export function uncharted(tracer: ObstructionTracer): number {
  const { enter } = tracer.traversal
  return tracer.crossed === 0 ? 1 : 1 - riskBefore(tracer, enter[tracer.crossed]) + riskBefore(tracer, enter[0])
}

/** How well the survey covered the last traced link, from 0 to 1. */
export function evidenceAlong(tracer: ObstructionTracer, { links, lowestM }: RayCoverage): number {
  const { cells, enter } = tracer.traversal
  let evidence = 0
  for (let i = 0, before = riskBefore(tracer, enter[0]); i < tracer.crossed; i++) {
    const after = riskBefore(tracer, enter[i + 1])
    // Links that passed above say little of what is below them.
    const underM = Math.max(
      0,
      tracer.cellGroundM[cells[i]] + lowestM[cells[i]] - tracer.ray[2] - enter[i + 1] * tracer.ray[5],
    )
    const covered = links[cells[i]] / (links[cells[i]] + HALF_COVERED_LINKS)
    evidence += ((after - before) * covered) / (1 + (underM / RISK_SCALE_M) ** 2)
    before = after
  }
  return evidence
}
