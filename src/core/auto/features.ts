import { sharedArray } from '../common/arrays'
import { logit, powerToDb } from '../common/math'
import { type Devices, deviceGainDb, matchDevices } from '../evidence/devices'
import { GEOMETRY_WIDTH, writeGeometry } from '../evidence/observations'
import { rangeM } from '../geo/links'
import type { Links } from '../geo/types'
import { type Coverage, evidenceAlong, uncharted } from '../obstacles/coverage'
import type { Ensemble } from '../obstacles/ensemble'
import { OBSTRUCTION, OBSTRUCTION_WIDTH, ObstructionTracer } from '../obstacles/obstruction'
import { REFLECTION_WIDTH, ReflectionTracer } from '../obstacles/reflection'
import type { Design } from '../regress/linear'

/** What the map says of each of some links. */
export interface Traces {
  /** Rows of `OBSTRUCTION`. */
  obstruction: Float32Array
  /** Rows of `REFLECTION`: zeros unless asked for. */
  reflection: Float32Array
  /** Rows of `GATE_WIDTH`: the geometry, and the log-odds of a clear path among the samples. */
  gate: Float32Array
  uncharted: Float32Array
  evidence: Float32Array
}

export const GATE_WIDTH = GEOMETRY_WIDTH + 1
/** The gate that takes the samples at their word. */
export const PLAIN_GATE = [0, 0, 0, 1]

export interface Tracers {
  tracer: ObstructionTracer
  mirrors: ReflectionTracer | null
}

/** Only the graded loss reads more than whether a path is clear, and the rest is costly. */
export const createTracers = (ensemble: Ensemble, graded: boolean): Tracers => ({
  tracer: new ObstructionTracer(ensemble, graded),
  mirrors: graded ? new ReflectionTracer(ensemble) : null,
})

export function traceLinks({ tracer, mirrors }: Tracers, links: Links, coverage: Coverage | null): Traces {
  const { count } = links
  const traces = {
    obstruction: sharedArray(Float32Array, count * OBSTRUCTION_WIDTH),
    reflection: sharedArray(Float32Array, count * REFLECTION_WIDTH),
    gate: sharedArray(Float32Array, count * GATE_WIDTH),
    uncharted: sharedArray(Float32Array, count),
    evidence: sharedArray(Float32Array, count),
  }
  const doubt = 0.25 / tracer.samples
  for (let link = 0; link < count; link++) {
    tracer.trace(links, link, traces.obstruction, link * OBSTRUCTION_WIDTH)
    const clearShare = traces.obstruction[link * OBSTRUCTION_WIDTH + OBSTRUCTION.clearShare]
    if (mirrors && clearShare < 1) mirrors.trace(tracer.ray, traces.reflection, link * REFLECTION_WIDTH)
    writeGeometry(links, link, traces.gate, link * GATE_WIDTH)
    traces.gate[link * GATE_WIDTH + GEOMETRY_WIDTH] = logit((clearShare + doubt) / (1 + 2 * doubt))
    traces.uncharted[link] = uncharted(tracer)
    if (coverage) traces.evidence[link] = evidenceAlong(tracer, coverage)
  }
  return traces
}

export const gateDesign = ({ gate }: Pick<Traces, 'gate'>): Design => ({ values: gate, width: GATE_WIDTH })

/** The devices at each link's ends, as places in the model's lists, and what they add to its gain. */
export interface LinkDevices {
  tx: Int32Array
  rx: Int32Array
  gainDb: Float32Array
}

interface EndDevices {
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

const LOSS_WIDTH = OBSTRUCTION_WIDTH + REFLECTION_WIDTH + 11

/** What a link's loss is regressed on: its obstruction, its reflections, its geometry, where it is and its devices. */
export function lossDesign(links: Links, traces: Traces, devices: LinkDevices, { grid }: Ensemble): Design {
  const values = sharedArray(Float32Array, links.count * LOSS_WIDTH)
  for (let link = 0; link < links.count; link++) {
    let at = link * LOSS_WIDTH
    for (let k = 0; k < OBSTRUCTION_WIDTH; k++) values[at++] = traces.obstruction[link * OBSTRUCTION_WIDTH + k]
    for (let k = 0; k < REFLECTION_WIDTH; k++) values[at++] = traces.reflection[link * REFLECTION_WIDTH + k]
    for (let k = 1; k < GEOMETRY_WIDTH; k++) values[at++] = traces.gate[link * GATE_WIDTH + k]
    values[at++] = devices.gainDb[link]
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
  return { values, width: LOSS_WIDTH }
}
