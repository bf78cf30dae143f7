import { InputError } from '../../common/errors'
import { quantile } from '../../common/math'
import { createFrameTransform } from '../../world/frame'
import { groundHeightM } from '../../world/terrain'
import type { Bounds, Frame, Terrain } from '../../world/types'
import type { End } from '../columns/header'
import { type HeightBasis, isFromSea } from '../columns/height'
import type { Datum } from '../columns/place-names'
import type { TakeOff } from '../companions/flight-log'
import { FILE, type Records, RX, TX } from '../rows/records'
import type { Setup } from '../rows/setup'
import { spreadIndices } from '../sample'
import { asDatum, doubtDatum, fromSeaWithoutTerrain, USUAL_UE_HEIGHT_M } from './datum-doubts'

/** Gives the ground under some bounds, once an import has heights that may need it. Null where there is no terrain. */
export type TerrainSource = (frame: Frame, bounds: Bounds) => Promise<Terrain | null>

/** The heights of one end in one file. */
export interface HeightSource extends HeightBasis {
  end: End
  file: number
}

/** Those heights as they were read. */
export interface Heights extends HeightSource {
  lowestM: number
  takeOff: TakeOff | null
}

/** Where a height that lies under the terrain is put. */
const LEAST_HEIGHT_M = 0.5

const startsAtZero = (takeOff: TakeOff | null): boolean => takeOff !== null && Math.abs(takeOff.heightM) <= 3

const isOver = ({ grid }: Terrain, x: number, y: number): boolean =>
  x >= grid.minX &&
  y >= grid.minY &&
  x <= grid.minX + grid.columns * grid.cellM &&
  y <= grid.minY + grid.rows * grid.cellM

/** The datum that the terrain shows heights to have, where nothing else says. `clearancesM` are they less the ground. */
function datumByTerrain(
  { word, carrier, takeOff, typicalM }: Heights,
  clearancesM: number[],
  takeOffGroundM: number,
): Datum | null {
  if (startsAtZero(takeOff)) return 'take-off'
  if (takeOff?.isSeen && Math.abs(takeOff.heightM - takeOffGroundM) < Math.min(60, Math.abs(takeOffGroundM) / 2))
    return 'sea'
  const groundM = typicalM - quantile(clearancesM, 0.5)
  const isHigh = groundM > (carrier === 'mast' ? 60 : 150) || (word === 'elevation' && carrier === 'mast')
  return word !== null && isHigh && quantile(clearancesM, 0.02) > -10 ? 'sea' : null
}

/** Makes one source's heights those above the terrain. False where their datum stays unknown. */
function convert(
  records: Records,
  links: Int32Array,
  heights: Heights,
  terrain: Terrain,
  start: { x: number; y: number },
  setup: Setup,
): boolean {
  const { end, name, takeOff, carrier } = heights
  const at = end === 'tx' ? TX : RX
  const clearance = (record: number): number =>
    records.get(record, at + 2) - groundHeightM(terrain, records.get(record, at), records.get(record, at + 1))
  const clearancesM = Array.from(spreadIndices(links.length, 2000), (i) => clearance(links[i]))
  const startGroundM = groundHeightM(terrain, start.x, start.y)
  const datum = heights.datum ?? datumByTerrain(heights, clearancesM, startGroundM)
  if (datum === null) return false
  const { warn } = setup.ledger
  if (heights.datum === null) {
    const from = datum === 'sea' ? 'sea level' : 'the take-off point'
    warn(
      `${name} names no datum. Its values show it to be above ${from}, so it is converted with the terrain.`,
      asDatum(end, 'ground'),
    )
  }
  // A drone that is seen on the ground shows how far its heights are off, whether by the geoid or by its barometer.
  const isAnchored = takeOff?.isSeen && (datum === 'ellipsoid' || (datum === 'sea' && heights.datum === null))
  const liftM = datum === 'take-off' ? startGroundM : takeOff && isAnchored ? startGroundM - takeOff.heightM : 0
  if (datum === 'take-off' && Math.abs(takeOff?.heightM ?? records.get(links[0], at + 2)) > 5)
    warn(
      `${name} is above the take-off point, which the log doesn't show. The ground under its first position stands for it.`,
    )
  if (datum === 'ellipsoid' && !isAnchored) {
    warn(
      `${name} is above the ellipsoid, and is taken as above sea level. They can be 100 m apart: set --${end}-datum to sea, and --${end}-offset to minus the geoid's height there.`,
    )
  }
  const beyond = links.filter((record) => !isOver(terrain, records.get(record, at), records.get(record, at + 1)))
  if (beyond.length > 0)
    warn(
      `${name} lies beyond the terrain in ${beyond.length} of ${links.length} links. The terrain's edge stands for the ground there.`,
    )
  const isStanding = carrier === 'ground' && !heights.isChosen && quantile(clearancesM, 0.1) < -2
  let under = 0
  for (const record of links) {
    const heightM = clearance(record) + liftM
    under += Number(heightM < -2)
    records.set(record, at + 2, isStanding ? USUAL_UE_HEIGHT_M : heightM > 0 ? heightM : LEAST_HEIGHT_M)
  }
  if (isStanding) {
    warn(
      `${name} often lies under the terrain, as a phone's GNSS height does, so UEs are put ${USUAL_UE_HEIGHT_M} m above ground.`,
      asDatum(end, 'sea'),
    )
  } else if (carrier === 'mast' && quantile(clearancesM, 0.5) + liftM < 2) {
    throw new InputError(
      `${name} is no higher than the terrain, so it is the ground's elevation and not an antenna's. Give --${end}-height, or the antenna's own height.`,
    )
  } else if (under > 0) {
    warn(
      `${name} lies under the terrain in ${under} of ${links.length} links, which are put ${LEAST_HEIGHT_M} m above it. Check its datum, or set --${end}-datum and --${end}-offset.`,
    )
  }
  return true
}

/**
 * Makes all heights those above the ground, with the terrain where there is one, and says where that can't be done.
 * The records must be in the frame by now. It returns the ends that it has warned of.
 */
export async function settleHeights(
  records: Records,
  setup: Setup,
  frame: Frame,
  terrainOf?: TerrainSource,
): Promise<Set<End>> {
  const { ledger } = setup
  const doubted = new Set<End>()
  const unsettled = setup.heights.filter(({ datum }) => datum !== 'ground')
  const terrain = unsettled.length > 0 && (await terrainOf?.(frame, groundBounds(records, setup, frame)))
  for (const source of unsettled) {
    const at = source.end === 'tx' ? TX : RX
    const links = records.kept().filter((record) => records.get(record, FILE) === source.file)
    if (links.length === 0) continue
    const takeOff = setup.flight?.end === source.end ? setup.flight.takeOff : null
    const sampleM = Array.from(spreadIndices(links.length, 2000), (i) => records.get(links[i], at + 2))
    const heights = {
      ...source,
      takeOff,
      typicalM: quantile(sampleM, 0.5),
      lowestM: takeOff?.lowestM ?? Math.min(...sampleM),
    }
    const start = takeOff
      ? takeOffIn(frame, takeOff)
      : { x: records.get(links[0], at), y: records.get(links[0], at + 1) }
    if (terrain && convert(records, links, heights, terrain, start, setup)) {
      ledger.ground = 'terrain'
      continue
    }
    if (!terrain && (source.datum !== null || startsAtZero(takeOff))) ledger.ground = 'flat'
    // Flat ground is as high as the take-off point throughout.
    if (source.datum === 'take-off') continue
    if (!isFromSea(source.datum)) {
      if (!doubtDatum(heights, setup, Boolean(terrain))) continue
      doubted.add(source.end)
      if (!terrain) ledger.ground = 'flat'
      continue
    }
    const heightOf = fromSeaWithoutTerrain(heights, setup)
    for (const record of links) records.set(record, at + 2, heightOf(records.get(record, at + 2)))
    doubted.add(source.end)
  }
  return doubted
}

function takeOffIn(frame: Frame, { a, b }: TakeOff): { x: number; y: number } {
  return frame.kind === 'local' ? { x: a, y: b } : createFrameTransform(frame).fromLatLon(a, b)
}

/** The ground that an import needs terrain for: that of its links, and where its flight began. */
function groundBounds(records: Records, { flight }: Setup, frame: Frame): Bounds {
  const { low, high } = records.extent()
  const { x, y } = flight ? takeOffIn(frame, flight.takeOff) : { x: low[TX], y: low[TX + 1] }
  return {
    minX: Math.min(low[TX], low[RX], x),
    minY: Math.min(low[TX + 1], low[RX + 1], y),
    maxX: Math.max(high[TX], high[RX], x),
    maxY: Math.max(high[TX + 1], high[RX + 1], y),
  }
}
