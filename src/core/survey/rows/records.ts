import { indicesWhere, sharedArray } from '../../common/arrays'
import { clamp } from '../../common/math'
import { allocateLinks } from '../../world/links'
import type { DeviceIds, Links } from '../../world/types'
import { countText } from '../../common/text'
import { LIMITS, overLimit } from '../limits'
import type { Survey } from '../types'
import type { Ledger } from './ledger'

/** Where each fact of a link is in its record. An end takes three places: two for its `Spot`, then its height. */
export const TX = 0
export const RX = 3
export const YAW = 6
export const PITCH = 7
export const ROLL = 8
export const TX_ID = 9
export const RX_ID = 10
export const TIME = 11
export const LOS = 12
export const FILE = 13
export const LINE = 14
export const ROWS = 15
export const RECORD_WIDTH = 16
/** The facts before this one tell links apart. */
export const KEY_WIDTH = TIME

/** The links of an import while they are read and cleaned, each with the rows it came from. */
export class Records {
  count = 0
  /** A dropped record stays in place, with 0 `ROWS`. */
  facts = new Float64Array(0)
  /** One place more than there are beams, since a file may number them from 0 or from 1. */
  readonly powerWidth: number
  powerDbm: Float32Array = new Float32Array(0)
  /** A guess at the final count, which saves growing, and so copying, many times. */
  expected = 0
  private keptNow: Int32Array | null = null
  readonly idNames = { tx: new Map<string, number>(), rx: new Map<string, number>() }

  /** `beamCount` is at first the highest beam number that there is room for, and the true count once that is settled. */
  constructor(
    public beamCount: number,
    private readonly ledger: Ledger,
  ) {
    this.powerWidth = beamCount + 1
  }

  /** Adds a record with these facts and no power yet. */
  add(facts: Float64Array): number {
    if (this.count * RECORD_WIDTH === this.facts.length) this.grow()
    this.facts.set(facts, this.count * RECORD_WIDTH)
    this.powerDbm.fill(NaN, this.count * this.powerWidth, (this.count + 1) * this.powerWidth)
    this.keptNow = null
    return this.count++
  }

  private grow(): void {
    const most = Math.min(LIMITS.links, Math.floor(LIMITS.powers / Math.max(1, this.beamCount)))
    if (this.count >= most)
      throw overLimit('The survey', `${countText(most)} links`, 'Filter it with --where, or split it.')
    const capacity = Math.min(
      most,
      Math.ceil(clamp(1.05 * this.expected, Math.max(1024, 2 * this.count), 1024 + 256 * this.count)),
    )
    const { facts, powerDbm } = this
    // The system lends memory only as it is written to, so room to spare costs nothing.
    this.facts = new Float64Array(capacity * RECORD_WIDTH)
    this.facts.set(facts)
    this.powerDbm = sharedArray(Float32Array, capacity * this.powerWidth)
    this.powerDbm.set(powerDbm)
  }

  get(record: number, fact: number): number {
    return this.facts[record * RECORD_WIDTH + fact]
  }

  set(record: number, fact: number, value: number): void {
    this.facts[record * RECORD_WIDTH + fact] = value
  }

  drop(record: number, reason: string): void {
    if (this.get(record, ROWS) === 0) return
    this.ledger.drop(reason, this.get(record, FILE), this.get(record, LINE), this.get(record, ROWS))
    this.set(record, ROWS, 0)
    this.keptNow = null
  }

  /** The records not dropped so far, in the order their links first appeared. */
  kept(): Int32Array {
    return (this.keptNow ??= indicesWhere(this.count, (record) => this.get(record, ROWS) > 0))
  }

  /** The least and greatest value of each coordinate of the kept records, by `TX` or `RX` plus the axis. */
  extent(): { low: Float64Array; high: Float64Array } {
    const [low, high] = [Infinity, -Infinity].map((start) => new Float64Array(YAW).fill(start))
    const { facts } = this
    const kept = this.kept()
    for (let i = 0; i < kept.length; i++) {
      for (let fact = 0; fact < YAW; fact++) {
        const value = facts[kept[i] * RECORD_WIDTH + fact]
        if (value < low[fact]) low[fact] = value
        if (value > high[fact]) high[fact] = value
      }
    }
    return { low, high }
  }

  /** Whether any record has a value of this fact other than `none`. */
  hasAny(fact: number, none: number): boolean {
    const kept = this.kept()
    for (let i = 0; i < kept.length; i++) if (!Object.is(this.get(kept[i], fact), none)) return true
    return false
  }

  /** Where a record starts, for a message. */
  placeOf(record: number): string {
    return `line ${this.get(record, LINE)} of ${this.ledger.files[this.get(record, FILE)]}`
  }

  private column<T extends Float32Array | Float64Array | Int8Array>(
    Type: Parameters<typeof sharedArray<T>>[0],
    kept: Int32Array,
    fact: number,
    none: number,
  ): T | null {
    if (!this.hasAny(fact, none)) return null
    const values = sharedArray(Type, kept.length)
    kept.forEach((record, link) => (values[link] = this.get(record, fact)))
    return values
  }

  /** Only the names still in use, numbered as they appear, so that dropped rows leave no trace. */
  private ids(kept: Int32Array, end: 'tx' | 'rx'): DeviceIds | null {
    const all = [...this.idNames[end].keys()]
    if (all.length === 0) return null
    const renumbered = new Int32Array(all.length).fill(-1)
    const ids: DeviceIds = { names: [], index: sharedArray(Int32Array, kept.length) }
    kept.forEach((record, link) => {
      const id = this.get(record, end === 'tx' ? TX_ID : RX_ID)
      if (id >= 0 && renumbered[id] < 0) renumbered[id] = ids.names.push(all[id]) - 1
      ids.index[link] = id < 0 ? -1 : renumbered[id]
    })
    return ids.names.length > 0 ? ids : null
  }

  /** The positions must be in a frame's metres by now. */
  toLinks(kept: Int32Array): Links {
    const links = allocateLinks(kept.length)
    for (let link = 0; link < kept.length; link++) {
      for (let axis = 0; axis < 3; axis++) {
        links.tx[3 * link + axis] = this.get(kept[link], TX + axis)
        links.rx[3 * link + axis] = this.get(kept[link], RX + axis)
      }
    }
    const yawDeg = this.column<Float32Array>(Float32Array, kept, YAW, 0)
    const pitchDeg = this.column<Float32Array>(Float32Array, kept, PITCH, 0)
    const rollDeg = this.column<Float32Array>(Float32Array, kept, ROLL, 0)
    return {
      ...links,
      yawDeg,
      ...(pitchDeg && { pitchDeg }),
      ...(rollDeg && { rollDeg }),
      txIds: this.ids(kept, 'tx'),
      rxIds: this.ids(kept, 'rx'),
    }
  }

  /** The last thing done with the records: it packs their powers where they lie, unless much room would be left over. */
  toMeasurements(kept: Int32Array): Pick<Survey, 'beamCount' | 'powerDbm' | 'timeMs' | 'losTruth'> {
    const { beamCount, powerWidth, powerDbm: held } = this
    const length = kept.length * beamCount
    const powerDbm = length > 0.8 * held.length ? held.subarray(0, length) : sharedArray(Float32Array, length)
    for (let link = 0, to = 0; link < kept.length; link++) {
      const start = kept[link] * powerWidth
      for (let from = start; from < start + beamCount; from++) powerDbm[to++] = held[from]
    }
    const timeMs = this.column<Float64Array>(Float64Array, kept, TIME, NaN)
    return { beamCount, powerDbm, timeMs, losTruth: this.column<Int8Array>(Int8Array, kept, LOS, -1) }
  }
}
