import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createBeamPattern, DEFAULT_ANTENNA } from './beams'
import { PlatformDirection } from './orientation'

const RAD = Math.PI / 180
const toward = (azimuthDeg, elevationDeg) => [
  Math.sin(azimuthDeg * RAD) * Math.cos(elevationDeg * RAD),
  Math.cos(azimuthDeg * RAD) * Math.cos(elevationDeg * RAD),
  Math.sin(elevationDeg * RAD),
]
const aim = (...vectorAndAttitude) => new PlatformDirection().set(...vectorAndAttitude)
const db = (power) => 10 * Math.log10(power)

function gainsOf(antenna, [dx, dy, dz], yawDeg = 0) {
  const pattern = createBeamPattern(antenna)
  const gains = new Float64Array(pattern.beamCount).fill(7)
  pattern.gains(aim(dx, dy, dz, yawDeg), gains)
  return gains
}

/** Eq. (4) itself: the phasors of all the elements, summed. */
function phasorSum(columns, rows, beam, east, north) {
  const offEast = east - (2 * (beam % columns) - columns + 1) / columns
  const offNorth = north - (2 * Math.floor(beam / columns) - rows + 1) / rows
  let [real, imaginary] = [0, 0]
  for (let element = 0; element < columns * rows; element++) {
    const phase = Math.PI * ((element % columns) * offEast + Math.floor(element / columns) * offNorth)
    real += Math.cos(phase)
    imaginary += Math.sin(phase)
  }
  return (real ** 2 + imaginary ** 2) / (columns * rows)
}

const angle = (low, high) => fc.integer({ min: 10 * low, max: 10 * high }).map((tenths) => tenths / 10)
const side = fc.integer({ min: 1, max: 9 })

describe('an array', () => {
  it('has the gains of its summed elements, and names the strongest', () => {
    fc.assert(
      fc.property(
        side,
        side,
        angle(0, 360),
        angle(-90, 90),
        angle(-360, 360),
        (columns, rows, azimuth, elevation, yaw) => {
          const antenna = { ...DEFAULT_ANTENNA, columns, rows }
          const direction = toward(azimuth, elevation).map((part) => 37 * part)
          const [east, north] = toward(azimuth - yaw, elevation)
          const gains = gainsOf(antenna, direction, yaw)
          gains.forEach((gain, beam) => expect(gain).toBeCloseTo(phasorSum(columns, rows, beam, east, north), 7))
          const best = createBeamPattern(antenna).best(aim(...direction, yaw))
          expect(best.gain).toBeCloseTo(Math.max(...gains), 7)
          expect(gains[best.beam]).toBeCloseTo(best.gain, 7)
          expect(best.totalGain).toBeCloseTo(
            gains.reduce((sum, gain) => sum + gain),
            7,
          )
        },
      ),
    )
  })

  it('numbers beams eastward, then northward, and turns clockwise with yaw', () => {
    const pattern = createBeamPattern(DEFAULT_ANTENNA)
    const down = -Math.sqrt(1 - (25 + 1) / 64)
    expect(pattern.best(aim(5 / 8, -1 / 8, down, 0))).toEqual({
      beam: 8 * 3 + 6,
      gain: expect.closeTo(64, 9),
      totalGain: 64,
    })
    // Heading east, what lies east is ahead and what lies south is to the right.
    expect(pattern.best(aim(5 / 8, -1 / 8, down, 90)).beam).toBe(8 * 6 + 4)
  })

  it('faces where it is mounted, with columns to the right and rows upward', () => {
    const mounting = { kind: 'tilted', azimuthDeg: 120, downtiltDeg: 10 }
    const pattern = createBeamPattern({ ...DEFAULT_ANTENNA, columns: 3, rows: 3, mounting })
    const beams = [
      [120, -10],
      [160, -10],
      [120, 30],
    ].map(([azimuth, elevation]) => pattern.best(aim(...toward(azimuth, elevation), 0)).beam)
    expect(beams).toEqual([4, 5, 7])
    expect(pattern.best(aim(...toward(150, -10), 30)).gain).toBeCloseTo(9, 9)
  })

  it('has the TR 38.901 element: 8 dBi, 3 dB down at 32.5°, and 30 dB down behind', () => {
    const mounting = { kind: 'tilted', azimuthDeg: 0, downtiltDeg: 0 }
    const element = { kind: 'array', columns: 1, rows: 1, mounting, element: 'tr38901' }
    const gainsDb = [
      [0, 0],
      [32.5, 0],
      [0, -32.5],
      [32.5, 32.5],
      [180, 0],
    ].map((angles) => db(gainsOf(element, toward(...angles))[0]))
    expect(gainsDb).toEqual([8, 5, 5, 2, -22].map((value) => expect.closeTo(value, 9)))
  })

  it('gives finite gains toward a point at the antenna itself', () => {
    expect(gainsOf(DEFAULT_ANTENNA, [0, 0, 0])).toEqual(gainsOf(DEFAULT_ANTENNA, [0, 0, -1]))
  })
})

describe('a codebook', () => {
  const beam = { elevationDeg: 0, azimuthWidthDeg: 20, elevationWidthDeg: 8, peakGainDb: 21 }
  const antenna = { kind: 'codebook', beams: [350, 10, 90].map((azimuthDeg) => ({ ...beam, azimuthDeg })) }

  it('is 3 dB down at half of each width, across north too', () => {
    expect([...gainsOf(antenna, toward(0, 0))].map(db)).toEqual([18, 18, -9].map((value) => expect.closeTo(value, 9)))
    expect(db(gainsOf(antenna, toward(90, -4))[2])).toBeCloseTo(18, 9)
  })

  it('follows the parabola all the way to its floor', () => {
    fc.assert(
      fc.property(angle(-60, 60), angle(-30, 30), (across, up) => {
        const lossDb = Math.min(30, 12 * (across / 20) ** 2 + 12 * (up / 8) ** 2)
        expect(db(gainsOf(antenna, toward(90 + across, up))[2])).toBeCloseTo(21 - lossDb, 7)
      }),
    )
  })

  it('turns with yaw', () => {
    const best = createBeamPattern(antenna).best(aim(...toward(135, 0), 45))
    expect([best.beam, db(best.gain), best.totalGain / best.gain]).toEqual([
      2,
      expect.closeTo(21, 9),
      expect.closeTo(1.002, 9),
    ])
  })
})

it('takes yaw, then pitch with the nose up, then roll with the right side down', () => {
  const axesOf = ({ x, y, z }) => [x, y, z].map((value) => Math.round(1e6 * value) / 1e6 + 0)
  expect(axesOf(aim(...toward(90, 20), 90, 20, 35))).toEqual([0, 1, 0])
  expect(axesOf(aim(...toward(180, -30), 90, 0, 30))).toEqual([1, 0, 0])
  // Flying east with the nose down, the belly faces back to the west.
  expect(axesOf(aim(...toward(270, -80), 90, -10, 0))).toEqual([0, 0, -1])
})
