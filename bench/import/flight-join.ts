import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'
import proj4 from 'proj4'
import { inlineContext } from '../../src/core/common/context'
import { createRng } from '../../src/core/common/random'
import { wrapDeg } from '../../src/core/world/frame-plane'
import { defaultImportOptions } from '../../src/core/survey/options'
import { readSurvey } from '../../src/main/import/read-survey'

const CLOCK_AHEAD_S = 7200
const MOST_ERROR = { metres: 0.01, degrees: 0.01 }

/**
 * Plants a UE at a known offset from a real DJI flight, between each two of its fixes, and logs it on a clock two hours
 * ahead. The import must give back each offset and yaw. The flight is read here with other code than the product's.
 */
export async function benchFlightJoin(flightPath: string, folder: string): Promise<boolean> {
  const { data } = Papa.parse<Record<string, string>>(readFileSync(flightPath, 'latin1'), {
    header: true,
    skipEmptyLines: true,
  })
  const fixes = data.map((row) => ({
    timeMs: Date.parse(`${row['CUSTOM.updateTime'].replaceAll('/', '-').replace(' ', 'T')}Z`),
    values: ['OSD.longitude', 'OSD.latitude', 'OSD.height [m]', 'OSD.yaw'].map((name) => Number(row[name])),
  }))
  const rng = createRng(1)
  const planted = fixes.slice(1).flatMap((to, i) => {
    const from = fixes[i]
    if (to.timeMs - from.timeMs < 2) return []
    const afterMs = 1 + rng.index(to.timeMs - from.timeMs - 1)
    const [lon, lat, heightM, yawDeg] = from.values.map((value, k) => {
      const step = to.values[k] - value
      return value + ((k === 3 ? wrapDeg(step) : step) * afterMs) / (to.timeMs - from.timeMs)
    })
    const offsetM = [0, 1].map(() => 200 * rng.uniform() - 100)
    const [ueLon, ueLat] = proj4(`+proj=aeqd +lat_0=${lat} +lon_0=${lon} +datum=WGS84`, 'WGS84', offsetM)
    const time = new Date(from.timeMs + afterMs + 1000 * CLOCK_AHEAD_S).toISOString()
    return [{ line: `${time},${ueLat},${ueLon},1.5,-80`, side: [...offsetM, 1.5 - heightM], yawDeg }]
  })
  const path = join(folder, 'ue.csv')
  writeFileSync(path, ['Time,Latitude,Longitude,Height,RSRP', ...planted.map(({ line }) => line)].join('\n'))

  const files = [
    { path, name: 'ue.csv' },
    { path: flightPath, name: 'flight', kind: 'flight-log' as const },
  ]
  const { survey } = await readSurvey(files, { ...defaultImportOptions(), clockOffsetS: -CLOCK_AHEAD_S }, inlineContext)
  const worst = (error: (link: (typeof planted)[number], i: number) => number): number =>
    Math.max(...planted.map(error))
  const metres = worst(({ side }, i) =>
    Math.hypot(...side.map((sideM, axis) => survey.rx[3 * i + axis] - survey.tx[3 * i + axis] - sideM)),
  )
  const degrees = worst(({ yawDeg }, i) => Math.abs(wrapDeg((survey.yawDeg?.[i] ?? 0) - yawDeg)))
  const met = survey.count === planted.length && metres < MOST_ERROR.metres && degrees < MOST_ERROR.degrees
  console.log(
    `Flight join: ${survey.count} of ${planted.length} planted links; worst error ${metres.toPrecision(2)} m and ${degrees.toPrecision(2)}°. Bar: ${MOST_ERROR.metres} m and ${MOST_ERROR.degrees}°. ${met ? 'Met' : 'MISSED'}.`,
  )
  return met
}
