import { sharedArray } from '../../../common/arrays'
import { logit, sigmoid } from '../../../common/math'
import { type Design, dot, fitLogistic } from '../../../common/regress/linear'
import type { Links, Terrain } from '../../../world/types'
import { GEOMETRY_WIDTH, writeGeometry } from '../evidence/observations'
import type { Ensemble } from './ensemble'
import { OBSTRUCTION, OBSTRUCTION_WIDTH, ObstructionTracer } from './obstruction'

/** What the chance of LOS is regressed on: the geometry, and the log-odds of a clear path among the samples. */
export const GATE_WIDTH = GEOMETRY_WIDTH + 1
/** The gate that takes the samples at their word. */
export const PLAIN_GATE = [0, 0, 0, 1]

export const gateDesign = ({ gate }: { gate: Float32Array }): Design => ({ values: gate, width: GATE_WIDTH })

/** Traces a link, and writes its rows of the gate and of `obstruction`. */
export function writeGate(
  tracer: ObstructionTracer,
  links: Links,
  link: number,
  gate: Float32Array,
  obstruction: Float32Array,
): void {
  const at = link * OBSTRUCTION_WIDTH
  const doubt = 0.25 / tracer.samples
  tracer.trace(links, link, obstruction, at)
  writeGeometry(links, link, gate, link * GATE_WIDTH)
  gate[link * GATE_WIDTH + GEOMETRY_WIDTH] = logit((obstruction[at + OBSTRUCTION.clearShare] + doubt) / (1 + 2 * doubt))
}

export function traceGate({
  ensemble,
  terrain,
  links,
}: {
  ensemble: Ensemble
  terrain: Terrain | null
  links: Links
}): Float32Array {
  const tracer = new ObstructionTracer(ensemble, false, terrain)
  const gate = sharedArray(Float32Array, links.count * GATE_WIDTH)
  const obstruction = new Float32Array(links.count * OBSTRUCTION_WIDTH)
  for (let link = 0; link < links.count; link++) writeGate(tracer, links, link, gate, obstruction)
  return gate
}

export function pLosWithoutMap(geometryGate: readonly number[], gate: Float32Array, link: number): number {
  let logOdds = 0
  for (let k = 0; k < GEOMETRY_WIDTH; k++) logOdds += geometryGate[k] * gate[link * GATE_WIDTH + k]
  return sigmoid(logOdds)
}

/** Each link's probability of LOS, given both the gate and its own measurement. */
export const labelLinks = (design: Design, gate: readonly number[], logOdds: Float32Array): Float32Array =>
  logOdds.map((own, link) => sigmoid(own + dot(design, link, gate)))

/** The gate that makes the measurements likeliest, by EM. With few links it stays near the samples' own word. */
export function fitGate(design: Design, logOdds: Float32Array): number[] {
  let gate = PLAIN_GATE
  for (let round = 0; round < 6; round++) {
    gate = fitLogistic(design, labelLinks(design, gate, logOdds), {
      ridge: 3,
      centre: PLAIN_GATE,
      start: gate,
      steps: 1,
    })
  }
  return gate
}
