import { InputError } from '../common/errors'
import type { AntennaPattern } from './pattern'

/** A half-wave dipole's gain. */
const DIPOLE_DBI = 2.15
const LEAST_POINTS = 4

type CutName = 'HORIZONTAL' | 'VERTICAL'

interface Cut {
  line: number
  stated: number
  points: [angleDeg: number, db: number][]
}

const NUMBER = /[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?/i
const PAIR = new RegExp(`^(${NUMBER.source})(?:[\\s;]+|,\\s*)(${NUMBER.source})[\\s;,]*$`, 'i')
const numberIn = (text: string): number => Number(NUMBER.exec(text)?.[0].replace(',', '.') ?? NaN)

/** The loss at each whole degree, between whatever angles the file has. */
function resample(name: CutName, cut: Cut | undefined, fileName: string): number[] {
  if (!cut) throw new InputError(`${fileName} has no ${name} section. Give an MSI (Planet) file with both cuts.`)
  const { points, stated, line } = cut
  if (points.length < Math.max(LEAST_POINTS, stated || 0)) {
    throw new InputError(
      `The ${name} section on line ${line} of ${fileName} has ${points.length} angles, and needs ${Math.max(LEAST_POINTS, stated || 0)}. ` +
        'The file may be cut off: get it again.',
    )
  }
  // Some tools write the gain under the peak, where the format has the loss.
  const sign = points.some(([, db]) => db < -1) && points.every(([, db]) => db < 0.5) ? -1 : 1
  if (points.some(([, db]) => sign * db < -1)) {
    throw new InputError(
      `The ${name} section on line ${line} of ${fileName} has values of both signs. Give losses under the peak, in dB.`,
    )
  }
  const sorted = points
    .map(([angleDeg, db]) => [((angleDeg % 360) + 360) % 360, Math.max(0, sign * db)])
    .sort(([a], [b]) => a - b)
  const [first, last] = [sorted[0], sorted[sorted.length - 1]]
  const round = [[last[0] - 360, last[1]], ...sorted, [first[0] + 360, first[1]]]
  let next = 1
  return Array.from({ length: 360 }, (_, angleDeg) => {
    while (round[next][0] <= angleDeg) next++
    const [[fromDeg, fromDb], [toDeg, toDb]] = [round[next - 1], round[next]]
    return Math.round(100 * (fromDb + ((angleDeg - fromDeg) / (toDeg - fromDeg)) * (toDb - fromDb))) / 100
  })
}

/** A name as a site list and a file would share it. */
export const patternKey = (name: string): string => stemOf(name).toLowerCase()

const stemOf = (fileName: string): string =>
  fileName
    .trim()
    .replace(/^.*[\\/]/, '')
    .replace(/\.(msi|pln|txt|prn|ant)$/i, '')

/** Reads an MSI (Planet) antenna file. A gain with no unit is in dBd, as the format has it. */
export function readMsi(text: string, fileName: string): AntennaPattern {
  const fields = new Map<string, string>()
  const cuts: Partial<Record<CutName, Cut>> = {}
  let cut: Cut | null = null
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.slice(0, 300).replaceAll('"', '').replaceAll('−', '-').trim()
    if (/^[\s;,]*$/.test(line)) continue
    const [, word, rest] = /^([a-z_]+)[\s;,:=]*(.*)$/i.exec(line) ?? []
    const key = word?.toUpperCase()
    if (key === 'HORIZONTAL' || key === 'VERTICAL') {
      if (cuts[key])
        throw new InputError(`${fileName} has a second ${key} section on line ${index + 1}. Give one antenna a file.`)
      cut = cuts[key] = { line: index + 1, stated: numberIn(rest), points: [] }
    } else if (key) fields.set(key, rest.replace(/[\s;,]+$/, ''))
    else if (cut) {
      const [angleDeg, db] = (PAIR.exec(line) ?? []).slice(1).map(numberIn)
      if (!(Math.abs(angleDeg) <= 360 && Math.abs(db) <= 1000))
        throw new InputError(`Line ${index + 1} of ${fileName} is not an angle and a loss in dB. Correct or remove it.`)
      cut.points.push([angleDeg, db])
    }
  }
  const horizontalDb = resample('HORIZONTAL', cuts.HORIZONTAL, fileName)
  const verticalDb = resample('VERTICAL', cuts.VERTICAL, fileName)
  const gain = fields.get('GAIN') ?? ''
  const gainDbi = numberIn(gain) + (/dbi/i.test(gain) ? 0 : DIPOLE_DBI)
  if (!(Math.abs(gainDbi) <= 70))
    throw new InputError(`${fileName} has no usable gain. Add a line such as "GAIN 17 dBi".`)
  const frequency = fields.get('FREQUENCY') ?? ''
  const frequencyGhz = numberIn(frequency) / (/ghz/i.test(frequency) ? 1 : 1000)
  const name = stemOf(fileName)
  return {
    name,
    model: fields.get('NAME') || name,
    gainDbi: Math.round(100 * gainDbi) / 100,
    frequencyGhz: frequencyGhz > 0 && frequencyGhz < 1000 ? frequencyGhz : null,
    horizontalDb,
    verticalDb,
  }
}
