import { allRows, indicesWhere, takeRows, thinRows } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { dbToPower, quantile } from '../../../common/math'
import { PlatformDirection } from '../../../radio/orientation'
import type { LearnedBeams } from '../../../radio/types'
import type { Survey } from '../../../survey/types'
import { rangeM } from '../../../world/links'
import type { Point3 } from '../../../world/types'
import { AmplitudeReader } from './amplitudes'
import { findNoiseFloorDbm } from './noise-floor'
import { type PatternSamples, PatternSmoother } from './smoother'
import { tabulate } from './tabulate'

const MOST_SAMPLES = 20_000
const CASES = 500
const NEIGHBOURS = [10, 18, 32, 64, 128]
const ROUNDS = 2

export interface PatternFit {
  learned: LearnedBeams
  /** Links that were each left out, and how far each then was from the pattern: see `AmplitudeReader.distanceTo`. */
  leftOut: { links: Int32Array; distances: Float32Array }
}

/** At first only strength for its range tells a clear link. */
function sampleLinks(survey: Survey, links: Int32Array, reader: AmplitudeReader): PatternSamples {
  const { beamCount } = survey
  const directions = new Float32Array(3 * links.length)
  const amplitudes = new Float32Array(beamCount * links.length)
  const direction = new PlatformDirection()
  const strengths = Float64Array.from(links, (link, i) => {
    const { x, y, z } = direction.along(survey, link)
    directions.set([x, y, z], 3 * i)
    reader.read(link)
    amplitudes.set(reader.values, beamCount * i)
    return reader.totalMw * rangeM(survey, link) ** 2
  })
  const strong = quantile(strengths, 0.8)
  const weights = Float32Array.from(strengths, (strength) => 1e-4 + Math.min(1, strength / strong))
  return { beamCount, directions, amplitudes, weights }
}

/**
 * Each beam's pattern over direction in the platform's frame. Clear links in one direction agree with each other and
 * blocked ones don't, so each round weighs a link by how well the others predict it. `rows` must have heard something.
 */
export function learnPatterns({ survey, rows }: { survey: Survey; rows: Int32Array }): PatternFit {
  const links = thinRows(rows, MOST_SAMPLES)
  const noiseFloorDbm = findNoiseFloorDbm(survey, thinRows(links, 2000))
  const reader = new AmplitudeReader(survey, dbToPower(noiseFloorDbm ?? -Infinity))
  const samples = sampleLinks(survey, links, reader)
  const { directions, amplitudes, weights, beamCount } = samples
  const strengths = weights.slice()
  const all = allRows(links.length)

  // Rows that follow each other share their position error, so they are left out together.
  const run = Math.min(30, links.length / 50)
  const directionOf = (i: number): Point3 => ({
    x: directions[3 * i],
    y: directions[3 * i + 1],
    z: directions[3 * i + 2],
  })
  const leaveOut = (smoother: PatternSmoother, i: number): number => {
    reader.read(links[i])
    return reader.distanceTo(smoother.read(directionOf(i), (other) => Math.abs(other - i) > run))
  }

  const search = new NeighbourSearch(buildKdTree(directions, 3), 40)
  const around = Array.from(all, (i) => search.ids.slice(0, search.find(directions, 3 * i)))
  let pool = all
  for (let round = 0; round < ROUNDS; round++) {
    const smoother = new PatternSmoother(samples, pool, round === 0 ? 40 : 20)
    const distances = Float32Array.from(all, (i) => {
      const distance = leaveOut(smoother, i)
      for (let beam = 0; reader.reported < beamCount && beam < beamCount; beam++)
        if (!reader.has(beam)) amplitudes[i * beamCount + beam] = Math.min(smoother.amplitudes[beam], reader.limit)
      return distance
    })
    const usual = 2.5 * quantile(distances, 0.2) + 0.02
    distances.forEach((distance, i) => (weights[i] = Math.sqrt(strengths[i]) / (1 + (distance / usual) ** 2)))
    // Judged against their own direction's best, so that a weak or badly located direction still has a pattern.
    pool = indicesWhere(links.length, (i) => around[i].filter((other) => weights[other] > 6 * weights[i]).length < 3)
  }

  const cases = thinRows(pool, CASES)
  let smoother = new PatternSmoother(samples, pool, NEIGHBOURS[0])
  const costOf = (each: PatternSmoother): number =>
    cases.reduce((sum, i) => sum + strengths[i] * Math.sqrt(leaveOut(each, i)), 0)
  for (let step = 1, least = costOf(smoother); step < NEIGHBOURS.length; step++) {
    const wider = new PatternSmoother(samples, pool, NEIGHBOURS[step])
    const cost = costOf(wider)
    if (cost >= least) break
    least = cost
    smoother = wider
  }
  const tested = thinRows(all, 3 * CASES)
  return {
    learned: { ...tabulate(smoother, takeRows(directions, pool, 3)), noiseFloorDbm },
    leftOut: { links: takeRows(links, tested), distances: Float32Array.from(tested, (i) => leaveOut(smoother, i)) },
  }
}

export const patternsKernel = defineKernel('learn-patterns', learnPatterns)
