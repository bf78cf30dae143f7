import { RAD_PER_DEG } from '../common/math'
import { createRng, shuffledIndices } from '../common/random'
import { type BeamPattern, createBeamPattern, DEFAULT_ANTENNA } from '../radio/beams'
import { faceAxes, PlatformDirection } from '../radio/orientation'
import type { Antenna } from '../radio/types'
import type { Scenario } from './scenario'
import { streamSeed } from './streams'

/** What the simulator asks of an antenna. */
export type Beams = Pick<BeamPattern, 'beamCount' | 'addGains'>

/** The scenario's array as it is described, or null where it is one isotropic element. */
export function antennaOf(scenario: Scenario): Antenna | null {
  const { arrayColumns: columns, arrayRows: rows, element } = scenario
  const { arrayAzimuthDeg: azimuthDeg, arrayDowntiltDeg: downtiltDeg } = scenario
  if (columns * rows === 1 && element === 'isotropic') return null
  const down = azimuthDeg === 0 && downtiltDeg === 90
  return {
    kind: 'array',
    columns,
    rows,
    element,
    mounting: down ? { kind: 'down' } : { kind: 'tilted', azimuthDeg, downtiltDeg },
  }
}

/** Complex numbers, as real and imaginary parts in turn. */
type Phasors = Float64Array

const phasorsOf = (phases: number[]): Phasors =>
  Float64Array.from(phases.flatMap((phase) => [Math.cos(phase), Math.sin(phase)]))

/**
 * Forms the DFT beams of each line of `size` elements in `from`, for a wave at a direction cosine along the line.
 * The result is transposed, so that a second call does the array's other axis.
 */
function createLineFormer(size: number): (from: Phasors, cosine: number, to: Phasors) => void {
  const weightPhase = (beam: number, element: number): number => (-Math.PI * element * (2 * beam - size + 1)) / size
  const weights = phasorsOf(Array.from({ length: size * size }, (_, i) => weightPhase(Math.floor(i / size), i % size)))
  const line = new Float64Array(2 * size)
  return (from, cosine, to) => {
    const lines = from.length / line.length
    const stepRe = Math.cos(Math.PI * cosine)
    const stepIm = Math.sin(Math.PI * cosine)
    for (let index = 0, at = 0; index < lines; index++) {
      for (let i = 0, re = 1, im = 0; i < line.length; i += 2, at += 2) {
        line[i] = from[at] * re - from[at + 1] * im
        line[i + 1] = from[at] * im + from[at + 1] * re
        const nextRe = re * stepRe - im * stepIm
        im = re * stepIm + im * stepRe
        re = nextRe
      }
      for (let beam = 0, weight = 0; beam < size; beam++) {
        let re = 0
        let im = 0
        for (let i = 0; i < line.length; i += 2, weight += 2) {
          re += line[i] * weights[weight] - line[i + 1] * weights[weight + 1]
          im += line[i] * weights[weight + 1] + line[i + 1] * weights[weight]
        }
        to[2 * (beam * lines + index)] = re
        to[2 * (beam * lines + index) + 1] = im
      }
    }
  }
}

/** The array with a fixed phase error in each element. Its beams no longer factor, so they are summed element by element. */
function withPhaseErrors(ideal: BeamPattern, scenario: Scenario): Beams {
  const { beamCount } = ideal
  const rng = createRng(streamSeed(scenario.seed, 'phases', 0))
  const elements = phasorsOf(
    Array.from({ length: beamCount }, () => scenario.phaseErrorDeg * RAD_PER_DEG * rng.normal()),
  )
  const face = faceAxes(scenario.arrayAzimuthDeg, scenario.arrayDowntiltDeg)
  const [formAcross, formAlong] = [scenario.arrayColumns, scenario.arrayRows].map(createLineFormer)
  const [partial, fields] = [elements.slice(), elements.slice()]
  return {
    beamCount,
    addGains(direction, power, sums) {
      formAcross(elements, direction.right(face), partial)
      formAlong(partial, direction.up(face), fields)
      const elementGain = ideal.best(direction).totalGain / beamCount
      const scale = (power * elementGain) / beamCount
      for (let beam = 0; beam < beamCount; beam++)
        sums[beam] += scale * (fields[2 * beam] ** 2 + fields[2 * beam + 1] ** 2)
    },
  }
}

/** The array's beams as built and mounted, in the described order. */
export function createRealArray(scenario: Scenario): Beams {
  const { phaseErrorDeg, mountPitchDeg, mountRollDeg } = scenario
  const ideal = createBeamPattern(antennaOf(scenario) ?? { ...DEFAULT_ANTENNA, columns: 1, rows: 1 })
  const built = phaseErrorDeg > 0 ? withPhaseErrors(ideal, scenario) : ideal
  if (mountPitchDeg === 0 && mountRollDeg === 0) return built
  const mounted = new PlatformDirection()
  return {
    beamCount: built.beamCount,
    addGains: ({ x, y, z }, power, sums) =>
      built.addGains(mounted.set(x, y, z, 0, mountPitchDeg, mountRollDeg), power, sums),
  }
}

/** For each beam of a report, the array's beam that it holds. */
export function beamOrderOf({ arrayColumns, arrayRows, beamOrder, seed }: Scenario): Int32Array {
  const count = arrayColumns * arrayRows
  return beamOrder === 'shuffled'
    ? shuffledIndices(count, createRng(streamSeed(seed, 'beamOrder', 0)))
    : Int32Array.from({ length: count }, (_, beam) => beam)
}
