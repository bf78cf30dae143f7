import type { InputError } from '../../common/errors'
import type { Columns } from './detect'
import { fieldOf } from './field'
import type { End } from './header'
import { latLonReader, pairReader } from './position-degrees'
import { xyReader } from './position-grid'
import type { Coordinates, PositionReader } from './spot'

/** Null if the table has no position for this end. */
export function createPositionReader(columns: Columns, end: End, coordinates: Coordinates): PositionReader | null {
  const rankOf = (a: 'lat' | 'x', b: 'lon' | 'y'): number =>
    Math.max(columns.rankOf(`${end}_${a}`), columns.rankOf(`${end}_${b}`))
  const [latLonRank, xyRank] = [rankOf('lat', 'lon'), rankOf('x', 'y')]
  const pair = columns.rankOf(`${end}_lat_lon`) < Math.min(latLonRank, xyRank) && fieldOf(columns, `${end}_lat_lon`)
  const passOver = (...fields: ('lat' | 'lon' | 'lat_lon' | 'x' | 'y')[]): void =>
    fields.flatMap((field) => columns.candidates(`${end}_${field}`)).forEach((column) => columns.note(column, null))
  if (pair) {
    passOver('lat', 'lon', 'x', 'y')
    return pairReader(columns, pair, coordinates)
  }
  // Bare "x" and "y" beside a latitude that is named at any length are seldom the same place in a known grid.
  const isClose = Math.abs(xyRank - latLonRank) < 5 && Math.min(xyRank, latLonRank) >= 0
  const useXy = isClose || xyRank === latLonRank ? coordinates.prefer === 'x-y' : xyRank < latLonRank
  const [a, b] = (useXy ? (['x', 'y'] as const) : (['lat', 'lon'] as const)).map((axis) =>
    fieldOf(columns, `${end}_${axis}`),
  )
  if (!a || !b) return null
  if (useXy) passOver('lat_lon', 'lat', 'lon')
  else passOver('lat_lon', 'x', 'y')
  return useXy ? xyReader(columns, end, [a, b], coordinates) : latLonReader(columns, end, [a, b], coordinates)
}

/** The refusal for an end with no position, naming the half of a pair that is missing if the other half is there. */
export function lacksPosition(columns: Columns, end: End, otherRemedy = ''): InputError {
  const who = end === 'tx' ? 'transmitter' : 'UE'
  const halves = { lat: 'lon', lon: 'lat', x: 'y', y: 'x' } as const
  for (const [found, lacking] of Object.entries(halves) as [keyof typeof halves, keyof typeof halves][]) {
    if (columns.rankOf(`${end}_${found}`) < Infinity)
      return columns.lacks(`the ${who}'s ${end}_${lacking}`, `${end}_${lacking}`)
  }
  return columns.lacks(
    `the ${who}'s position`,
    `${end}_lat`,
    ` and ${end}_lon (or ${end}_x and ${end}_y)${otherRemedy}`,
  )
}
