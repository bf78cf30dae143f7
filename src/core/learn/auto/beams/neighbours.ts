import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { powerToDb } from '../../../common/math'
import type { BeamPattern } from '../../../radio/beams'
import { PlatformDirection } from '../../../radio/orientation'
import type { Links } from '../../../world/types'
import { LEVEL_DB, RECORD, RECORD_WIDTH, type RecordLayout, type Weighing, writePose } from './beam-map'

export const NEIGHBOURS = 64
const DIMENSIONS = 7
/** A neighbour's own beams hold for a query if its path leaves the platform within this angle of where it did. */
const SAME_POSE_RAD = 0.02
/** Side lobes lower than this are filled by other paths. */
const REAIMED_FLOOR = 0.01

/** The measured links around a query. */
export interface Neighbourhood {
  count: number
  ids: Int32Array
  /** For each: the squared distances across the link, along it and between the transmitters, and 1 if it is re-aimed. */
  gaps: Float32Array
}

export const allocateNeighbourhood = (): Neighbourhood => ({
  count: 0,
  ids: new Int32Array(NEIGHBOURS),
  gaps: new Float32Array(4 * NEIGHBOURS),
})

/** Level near the query, so that a few passes which happen to lie closest don't outvote the rest. */
export function weightOf({ gaps }: Neighbourhood, i: number, { reachM, along, atTx, reaimed }: Weighing): number {
  const squaredM2 = gaps[4 * i] + along * along * gaps[4 * i + 1] + atTx * atTx * gaps[4 * i + 2]
  const near = 1 / (1 + squaredM2 / (reachM * reachM))
  return (gaps[4 * i + 3] ? reaimed : 1) * near * near * near * near
}

function squaredGap(a: Float32Array, i: number, b: Float32Array, j: number, length: number): number {
  let sum = 0
  for (let k = 0; k < length; k++) sum += (a[i + k] - b[j + k]) ** 2
  return sum
}

/** Finds a link's neighbours among some records, and what each says of its beams. */
export class BeamNeighbours {
  private readonly search: NeighbourSearch
  private readonly query = new Float32Array(RECORD_WIDTH)
  private readonly embedded = new Float32Array(DIMENSIONS)
  private readonly direction = new PlatformDirection()

  constructor(
    private readonly layout: RecordLayout,
    private readonly pattern: BeamPattern,
    private readonly held: { records: Float32Array; levels: Uint8Array },
  ) {
    const points = new Float32Array((held.records.length / RECORD_WIDTH) * DIMENSIONS)
    for (let i = 0; i < points.length / DIMENSIONS; i++)
      this.embed(held.records, i * RECORD_WIDTH, points, i * DIMENSIONS)
    this.search = new NeighbourSearch(buildKdTree(points, DIMENSIONS), NEIGHBOURS)
  }

  find(links: Links, link: number, out: Neighbourhood, admits?: (id: number) => boolean): void {
    const { query, search } = this
    const { records } = this.held
    writePose(this.layout, links, link, query, 0)
    this.embed(query, 0, this.embedded, 0)
    out.count = search.find(this.embedded, 0, admits)
    const eastM = query[RECORD.rx] - query[RECORD.tx]
    const northM = query[RECORD.rx + 1] - query[RECORD.tx + 1]
    const squaredRange = eastM * eastM + northM * northM + 1
    for (let i = 0; i < out.count; i++) {
      const at = (out.ids[i] = search.ids[i]) * RECORD_WIDTH
      const along = (records[at] - query[0]) * eastM + (records[at + 1] - query[1]) * northM
      const atTx = squaredGap(records, at + RECORD.tx, query, RECORD.tx, 3)
      const turn = squaredGap(records, at + RECORD.attitude, query, RECORD.attitude, 4)
      out.gaps[4 * i + 1] = (along * along) / squaredRange
      out.gaps[4 * i] = Math.max(0, squaredGap(records, at, query, 0, 3) - out.gaps[4 * i + 1])
      out.gaps[4 * i + 2] = atTx
      out.gaps[4 * i + 3] = +(turn + atTx / squaredRange > SAME_POSE_RAD ** 2)
    }
  }

  /** Writes the levels under the strongest beam that a neighbour of the link suggests. */
  suggest(links: Links, link: number, near: Neighbourhood, i: number, out: Float64Array): void {
    const { records, levels } = this.held
    const id = near.ids[i]
    if (!near.gaps[4 * i + 3]) {
      for (let beam = 0; beam < out.length; beam++) out[beam] = LEVEL_DB[levels[id * out.length + beam]]
      return
    }
    const part = (axis: number): number =>
      links.rx[3 * link + axis] + records[id * RECORD_WIDTH + RECORD.image + axis] - links.tx[3 * link + axis]
    this.pattern.gains(this.direction.from(links, link, part(0), part(1), part(2)), out)
    let peak = 1e-12
    for (let beam = 0; beam < out.length; beam++) peak = Math.max(peak, out[beam])
    const floorDb = powerToDb(REAIMED_FLOOR)
    for (let beam = 0; beam < out.length; beam++)
      out[beam] = out[beam] > REAIMED_FLOOR * peak ? powerToDb(out[beam] / peak) : floorDb
  }

  /** A site's own sector comes first. A UAV is asked about where it never was, so there the UE's place counts most. */
  private embed(records: Float32Array, at: number, out: Float32Array, offset: number): void {
    const { txIsFixed } = this.layout
    for (let axis = 0; axis < 3; axis++) out[offset + axis] = records[at + RECORD.rx + axis]
    for (let axis = 0; axis < 2; axis++) {
      out[offset + 3 + axis] = (txIsFixed ? 1 : 0.2) * records[at + RECORD.tx + axis]
      out[offset + 5 + axis] = (txIsFixed ? 100 : 0) * records[at + RECORD.attitude + axis]
    }
  }
}
