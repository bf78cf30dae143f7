import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import Papa from 'papaparse'
import { bullingtonLossDb, wavelengthMOf } from '../../src/core/radio/diffraction'

const BAR_DB = 0.1
/** The cases list the Bullington loss for a_β, three Earth radii, and not for their median `earth_km`. */
const BETA_RADIUS_M = 3 * 6_371_000

type Row<Column extends string> = Record<Column, number> & { profile: string }

const rowsOf = <Column extends string>(path: string): Row<Column>[] =>
  Papa.parse<Row<Column>>(gunzipSync(readFileSync(path)).toString(), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data

/** The Bullington loss against the validation cases of ITU-R P.1812, in `cases.csv.gz` and `profiles.csv.gz`. */
export function benchDiffraction(folder: string): boolean {
  const points = rowsOf<'km' | 'ground_m' | 'clutter_m'>(join(folder, 'profiles.csv.gz'))
  const cases = rowsOf<'ghz' | 'tx_z' | 'rx_z' | 'bullington_db'>(join(folder, 'cases.csv.gz'))
  const errorsDb = cases.map((each) => {
    const profile = points.filter((point) => point.profile === each.profile)
    const last = profile.length - 1
    const distanceM = Float64Array.from(profile, ({ km }) => 1000 * km)
    const heightM = Float64Array.from(
      profile,
      (point, i) => point.ground_m + (i === 0 ? each.tx_z : i === last ? each.rx_z : point.clutter_m),
    )
    const lossDb = bullingtonLossDb(distanceM, heightM, profile.length, wavelengthMOf(each.ghz), BETA_RADIUS_M)
    return Math.abs(lossDb - each.bullington_db)
  })
  const worstDb = Math.max(...errorsDb)
  const met = cases.length > 0 && worstDb <= BAR_DB
  console.log(
    `Bullington loss on ${cases.length} cases of ITU-R P.1812: at most ${worstDb.toFixed(4)} dB off. Bar: ${BAR_DB} dB. ${met ? 'Met' : 'MISSED'}.`,
  )
  return met
}
