import { indicesWhere } from '../../common/arrays'
import { dbToPower, powerToDb, RAD_PER_DEG } from '../../common/math'
import { deriveSeed } from '../../common/random'
import { wrapDeg } from '../../world/frame-plane'
import { findRoutes } from '../../world/routes'
import { KeyIndex } from '../rows/key-index'
import { KEY_WIDTH, LOS, type Records, ROLL, RX, RX_ID, TX, TX_ID, YAW } from '../rows/records'

/**
 * A crowd is so many samples whose ends each share a cube of this size. The first rule catches a hover, whose fix
 * wanders; it needs many samples, so that a slow walk or a dense survey is left alone. The second catches exact repeats.
 */
const CROWDS = [
  { sizeM: 2, least: 25 },
  { sizeM: 0.01, least: 5 },
]
/** Beams turn with the platform, so their samples must share a yaw, a pitch and a roll to within this. */
const ATTITUDE_STEP_DEG = 5
/** Of a unit vector's parts. Close to a mast, a 2 m cube spans many beams, and its mean would blur their patterns. */
const DIRECTION_STEP = RAD_PER_DEG

/** The odd shift keeps round coordinates off the faces of the cubes, where rounding would decide. */
const cubeOf = (coordinateM: number, sizeM: number): number => Math.floor(coordinateM / sizeM + 0.4321)

/** The records that may be in a group of `least`. Counting by a hash alone is quick, and rules out nearly all. */
function crowdedRecords(records: Records, sizeM: number, least: number): Int32Array {
  const kept = records.kept()
  const counts = new Int32Array(2 ** Math.ceil(Math.log2(2 * kept.length)))
  const slots = new Int32Array(kept.length)
  for (let i = 0; i < kept.length; i++) {
    let hash = 0
    for (let fact = 0; fact < YAW; fact++) hash = deriveSeed(hash, cubeOf(records.get(kept[i], fact), sizeM))
    counts[(slots[i] = hash & (counts.length - 1))]++
  }
  return indicesWhere(kept.length, (i) => counts[slots[i]] >= least).map((i) => kept[i])
}

interface Crowd {
  sizeM: number
  least: number
  byDirection?: boolean
}

/** The groups of at least `least` of the `candidates` that are at one spot. */
function groupsAtOneSpot(
  records: Records,
  candidates: ArrayLike<number>,
  { sizeM, least, byDirection }: Crowd,
): number[][] {
  const index = new KeyIndex(KEY_WIDTH + 3)
  const { key } = index
  const spotOf = new Int32Array(candidates.length)
  const counts = new Int32Array(candidates.length)
  for (let i = 0; i < candidates.length; i++) {
    const record = candidates[i]
    for (let fact = 0; fact < YAW; fact++) key[fact] = cubeOf(records.get(record, fact), sizeM)
    for (let fact = YAW; fact <= ROLL; fact++)
      key[fact] = records.beamCount > 1 ? Math.round(wrapDeg(records.get(record, fact)) / ATTITUDE_STEP_DEG) : 0
    key[TX_ID] = records.get(record, TX_ID)
    key[RX_ID] = records.get(record, RX_ID)
    if (byDirection) {
      const pathM = [0, 1, 2].map((axis) => records.get(record, RX + axis) - records.get(record, TX + axis))
      const stepM = DIRECTION_STEP * Math.hypot(...pathM)
      key.set(
        pathM.map((partM) => cubeOf(partM, stepM)),
        KEY_WIDTH,
      )
    }
    counts[(spotOf[i] = index.id())]++
  }
  const groups = new Map<number, number[]>()
  spotOf.forEach((spot, i) => {
    if (counts[spot] < least) return
    if (!groups.has(spot)) groups.set(spot, [])
    groups.get(spot)?.push(candidates[i])
  })
  return [...groups.values()]
}

/**
 * Leaves out the groups that a road or a lap flown many times has filled. Each pass has errors of its own, which a fit
 * averages better than one link can.
 */
function withoutPasses(records: Records, groups: number[][], { sizeM, least }: Crowd): number[][] {
  if (groups.length === 0) return groups
  const kept = records.kept()
  const links = records.toLinks(kept)
  const linkOf = new Int32Array(kept[kept.length - 1] + 1)
  kept.forEach((record, link) => (linkOf[record] = link))
  return (['tx', 'rx'] as const).reduce((left, end) => {
    const { [end]: ends } = links
    const { stepsM } = findRoutes(links, end)
    // One pass at this pace would make no crowd.
    const isPassing = (link: number): boolean => Math.hypot(stepsM[2 * link], stepsM[2 * link + 1]) > sizeM / least
    return left.filter((group) => {
      const own = group.map((record) => linkOf[record])
      // Fixed devices in a row, polled in turn, only look like a route.
      const isFixed = own.every(
        (link) => ends[3 * link] === ends[3 * own[0]] && ends[3 * link + 1] === ends[3 * own[0] + 1],
      )
      return isFixed || own.filter(isPassing).length <= own.length / 2
    })
  }, groups)
}

/** Makes the first record the mean of the group: each beam in linear power, over the samples that reported it. */
function average(records: Records, group: number[]): void {
  const [first] = group
  const { powerDbm, powerWidth } = records
  for (let beam = 0; beam < records.beamCount; beam++) {
    let [sum, count] = [0, 0]
    for (const record of group) {
      const dbm = powerDbm[record * powerWidth + beam]
      if (Number.isNaN(dbm)) continue
      sum += dbToPower(dbm)
      count++
    }
    powerDbm[first * powerWidth + beam] = powerToDb(sum / count)
  }
  for (let fact = 0; fact <= ROLL; fact++) {
    const start = records.get(first, fact)
    const step = (record: number): number => (fact >= YAW ? wrapDeg : Number)(records.get(record, fact) - start)
    records.set(first, fact, start + group.reduce((sum, record) => sum + step(record), 0) / group.length)
  }
  if (group.some((record) => records.get(record, LOS) !== records.get(first, LOS))) records.set(first, LOS, -1)
  for (const record of group.slice(1)) records.drop(record, 'averaged with other samples at the same spot')
}

/**
 * Averages each crowd of samples at one spot into one link, so that hovering doesn't outvote the route.
 * `byDirection` is for beams whose patterns are to be learned: a crowd must then share its direction too.
 */
export function averageRepeats(records: Records, byDirection: boolean): void {
  const [hover, exact] = CROWDS
  const near = groupsAtOneSpot(records, crowdedRecords(records, hover.sizeM, exact.least), {
    ...hover,
    least: exact.least,
    byDirection,
  })
  const large = near.filter((group) => group.length >= hover.least)
  const hovers = new Set(withoutPasses(records, large, hover))
  const others = near.filter((group) => !hovers.has(group)).flat()
  for (const crowd of [...hovers, ...groupsAtOneSpot(records, others, exact)]) average(records, crowd)
}
