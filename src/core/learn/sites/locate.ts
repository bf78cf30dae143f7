import { defineKernel, partOf, type WorkContext } from '../../common/context'
import { PlatformDirection } from '../../radio/orientation'
import { type AntennaPattern, mountPattern } from '../../radio/pattern'
import { linksOfSites, patternOfSite, type RadioSite } from '../../radio/sites'
import { networkOf, withNetwork } from '../../survey/sites/network'
import type { Survey } from '../../survey/types'
import { findFloors, withoutFloors } from './floors'
import { type Patches, toPatches } from './patches'
import { type Belief, disagreement, ellipseOf, integrate } from './posterior'
import { areAirborne, linkPowersDbm, movingEnd, readingsOf } from './readings'
import { SectorRegression } from './sector'

interface Cell {
  site: RadioSite
  pattern: AntennaPattern | null
  patches: Patches
}

/** A cell heard along a few metres of road may still be this far from it. */
const LEAST_PRIOR_M = 150
/** Weights that fall tenfold over this many dB pick out the strongest readings. */
const STRONG_DB = 10
/** Real shadowing has longer reach and heavier tails than the regression's, which would make it too sure. */
const TEMPER = 0.5
/** Even so, masts lie outside their ellipses too often. More tempering would join masts that are apart. */
const WIDENING = 1.5

function regressionOf({ site, pattern, patches }: Cell): SectorRegression {
  const { azimuthDeg, tiltDeg } = site
  const gainDbi = pattern && azimuthDeg !== null ? mountPattern(pattern, azimuthDeg, tiltDeg ?? 0) : null
  const direction = new PlatformDirection()
  const statedDb = gainDbi ? (dx: number, dy: number, dz: number) => gainDbi(direction.set(dx, dy, dz)) : undefined
  return new SectorRegression(patches, { azimuthDeg, airborne: areAirborne(patches), statedDb })
}

/** Before any law is fitted: about the strongest readings, and as wide as the ground on which the cell was heard. */
function priorOf({ patches: { spots, dbm, spreadM } }: Cell): { x: number; y: number; scaleM: number } {
  const top = Math.max(...dbm)
  const weights = dbm.map((each) => 10 ** ((each - top) / STRONG_DB))
  const total = weights.reduce((sum, weight) => sum + weight)
  const [x, y] = [0, 1].map((axis) => weights.reduce((sum, weight, i) => sum + weight * spots[3 * i + axis], 0) / total)
  return { x, y, scaleM: Math.max(LEAST_PRIOR_M, spreadM) }
}

/** Where the cells of one mast stand. They share their shadows, so together they say less than their number. */
export const locateKernel = defineKernel('locate-mast', (cells: Cell[]): Belief => {
  const [regressions, priors] = [cells.map(regressionOf), cells.map(priorOf)]
  const logDensity = (x: number, y: number): number =>
    cells.reduce((sum, { site }, i) => {
      // Student's t with 4 degrees of freedom, since a mast may stand well off the route.
      const logPrior =
        -3 * Math.log(1 + ((x - priors[i].x) ** 2 + (y - priors[i].y) ** 2) / (4 * priors[i].scaleM ** 2))
      return (
        sum +
        logPrior / cells.length +
        (TEMPER * regressions[i].logEvidence({ x, y, z: site.z })) / Math.sqrt(cells.length)
      )
    }, 0)
  const widest = priors.reduce((most, each) => (each.scaleM > most.scaleM ? each : most))
  return integrate(logDensity, widest, 4 * widest.scaleM)
})

/** χ² with two degrees of freedom, at 95 %. */
const MOST_DISAGREEMENT = 6

/** Groups the sectors and carriers of one mast: cells whose estimates agree, and are sharp or of one node. */
function groupIntoMasts(cells: Cell[], beliefs: Belief[]): number[][] {
  const sizeM = (cell: number): number => ellipseOf(beliefs[cell]).majorM
  const isSharp = (cell: number): boolean => sizeM(cell) < cells[cell].patches.spreadM
  const masts: number[][] = []
  for (const cell of [...cells.keys()].sort((a, b) => sizeM(a) - sizeM(b))) {
    const { node } = cells[cell].site
    const isAkin = (other: number): boolean =>
      (node !== null && node === cells[other].site.node) || (isSharp(cell) && isSharp(other))
    const agrees = (other: number): boolean => disagreement(beliefs[cell], beliefs[other]) < MOST_DISAGREEMENT
    const mast = masts.find((others) => others.some(isAkin) && others.every(agrees))
    if (mast) mast.push(cell)
    else masts.push([cell])
  }
  return masts
}

type SiteTest = (site: RadioSite) => boolean

async function locateFrom(
  survey: Survey,
  powersDbm: Float64Array,
  isWanted: SiteTest,
  context: WorkContext,
): Promise<Survey> {
  const network = networkOf(survey)
  const cells = linksOfSites(network, survey).flatMap((rows, place): Cell[] => {
    const site = network.sites[place]
    if (!isWanted(site)) return []
    const readings = readingsOf(survey[movingEnd(network)], powersDbm, rows)
    return readings.dbm.length > 0
      ? [{ site, pattern: patternOfSite(network, site), patches: toPatches(readings) }]
      : []
  })
  context.progress(0, 'Locating each cell')
  const beliefs = await context.map(
    locateKernel,
    cells.map((cell) => [cell]),
  )
  context.progress(0.5, 'Locating the cells that share a mast')
  const masts = groupIntoMasts(cells, beliefs).filter((mast) => mast.length > 1)
  const joint = await context.map(
    locateKernel,
    masts.map((mast) => mast.map((cell) => cells[cell])),
  )
  masts.forEach((mast, i) => mast.forEach((cell) => (beliefs[cell] = joint[i])))

  const beliefOf = new Map(cells.map(({ site }, cell) => [site, beliefs[cell]]))
  const sites = network.sites.map((site): RadioSite => {
    const belief = beliefOf.get(site)
    return belief
      ? { ...site, x: belief.x, y: belief.y, position: 'estimated', uncertainty: ellipseOf(belief, WIDENING) }
      : site
  })
  return withNetwork(survey, { ...network, sites })
}

/** Estimates sites' positions from their readings: by default, all that the user hasn't placed. Heights stay as they are. */
export async function locateSites(
  survey: Survey,
  context: WorkContext,
  isWanted: SiteTest = ({ position }) => position !== 'given',
): Promise<Survey> {
  const located = await locateFrom(survey, linkPowersDbm(survey), isWanted, partOf(context, 0, 0.7))
  // Which readings are only noise shows once there are ranges.
  const floors = findFloors(located)
  return floors.length > 0
    ? locateFrom(located, withoutFloors(located, floors), isWanted, partOf(context, 0.7, 1))
    : located
}
