import { chunkRanges } from '../common/arrays'
import { createFrameTransform } from '../world/frame'
import type { Survey } from '../survey/types'

const [COMMA, NEWLINE, MINUS, POINT, ZERO] = Array.from(',\n-.0', (character) => character.charCodeAt(0))
const encoder = new TextEncoder()
const VALUES_PER_CHUNK = 100_000
/** Room for a sign, 17 digits, a point and a separator. A time takes a little more, which a row's positions leave. */
const BYTES_PER_VALUE = 20
const POWERS_OF_TEN = Float64Array.from({ length: 11 }, (_, exponent) => 10 ** exponent)

/** Rows of numbers, written digit by digit: at Table I's 13 million values, making a string of each takes seconds. */
class NumberRows {
  private readonly bytes: Uint8Array
  private length = 0

  constructor(values: number) {
    this.bytes = new Uint8Array(values * BYTES_PER_VALUE)
  }

  /** NaN is an empty cell. The whole part and the decimals must each fit 31 bits. */
  add(value: number, decimals: number): void {
    if (Number.isFinite(value)) {
      const scale = POWERS_OF_TEN[decimals]
      const units = Math.floor(Math.abs(value) * scale + 0.5)
      const whole = Math.floor(units / scale)
      let digits = 1
      while (whole >= POWERS_OF_TEN[digits]) digits++
      if (value < 0 && units > 0) this.bytes[this.length++] = MINUS
      this.addDigits(whole | 0, digits)
      if (decimals > 0) this.bytes[this.length++] = POINT
      this.addDigits((units - whole * scale) | 0, decimals)
    }
    this.bytes[this.length++] = COMMA
  }

  /** Text that needs no quotes. */
  addText(text: string): void {
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written
    this.bytes[this.length++] = COMMA
  }

  private addDigits(integer: number, digits: number): void {
    const { bytes, length } = this
    for (let at = length + digits - 1, rest = integer; at >= length; at--) {
      const tens = (rest / 10) | 0
      bytes[at] = ZERO + rest - 10 * tens
      rest = tens
    }
    this.length += digits
  }

  endRow(): void {
    this.bytes[this.length - 1] = NEWLINE
  }

  written(): Uint8Array {
    return this.bytes.subarray(0, this.length)
  }
}

/**
 * A simulated survey as a clean CSV file, in pieces: positions to a millimetre and powers to 0.01 dB.
 * `gain` writes a survey that has one power per link as `gain_db`.
 */
export function* surveyCsv(survey: Survey, quantity: 'power' | 'gain'): Generator<Uint8Array> {
  const { tx, rx, timeMs, rxIds, beamCount, powerDbm, losTruth } = survey
  const attitude = { tx_yaw_deg: survey.yawDeg, tx_pitch_deg: survey.pitchDeg, tx_roll_deg: survey.rollDeg }
  const angles = Object.entries(attitude).flatMap(([name, anglesDeg]) => (anglesDeg ? { name, anglesDeg } : []))
  const geographic = survey.frame.kind === 'geographic'
  const axes = geographic ? ['lat', 'lon', 'z'] : ['x', 'y', 'z']
  const single = quantity === 'gain' ? 'gain_db' : 'rsrp_dbm'
  const header = [
    ...(timeMs ? ['time'] : []),
    ...(rxIds ? ['rx_id'] : []),
    ...['tx', 'rx'].flatMap((end) => axes.map((axis) => `${end}_${axis}`)),
    ...angles.map(({ name }) => name),
    ...Array.from({ length: beamCount }, (_, beam) => (beamCount > 1 ? `rsrp_${beam}` : single)),
    ...(losTruth ? ['los'] : []),
  ]
  yield encoder.encode(`${header.join(',')}\n`)

  const { toOwn } = createFrameTransform(survey.frame)
  const offsetDb = quantity === 'gain' ? (survey.radio.txPowerDbm ?? 0) : 0
  for (const { start, end } of chunkRanges(survey.count, Math.ceil(VALUES_PER_CHUNK / header.length))) {
    const rows = new NumberRows((end - start) * header.length)
    for (let link = start; link < end; link++) {
      if (timeMs) rows.addText(new Date(timeMs[link]).toISOString())
      if (rxIds) rows.addText(rxIds.names[rxIds.index[link]] ?? '')
      for (const ends of [tx, rx]) {
        for (const value of toOwn(ends[3 * link], ends[3 * link + 1])) rows.add(value, geographic ? 8 : 3)
        rows.add(ends[3 * link + 2], 3)
      }
      for (const { anglesDeg } of angles) rows.add(anglesDeg[link], 2)
      for (let i = link * beamCount; i < (link + 1) * beamCount; i++) rows.add(powerDbm[i] - offsetDb, 2)
      if (losTruth) rows.add(losTruth[link], 0)
      rows.endRow()
    }
    yield rows.written()
  }
}
