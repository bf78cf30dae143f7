import { InputError } from '../../common/errors'
import { codebookBeamSchema, MAX_BEAMS } from '../../radio/schema'
import type { CodebookBeam } from '../../radio/types'
import { parseHeader } from '../columns/header'
import { UNITS, unitSpelled } from '../columns/roles'
import { overLimit } from '../limits'
import { quotedList } from '../question'
import type { Row } from '../table/row'
import { forEachListRow, shapeFault, type Table } from '../table/table'

export interface Codebook {
  beams: CodebookBeam[]
  /** The number of its first beam, if it numbers them. */
  firstBeam: 0 | 1 | null
}

const WIDTH = '(3db)?((beam)?width|hpbw|bw)(3db)?'
const width = (plane: string): RegExp => new RegExp(`^(${plane})${WIDTH}$|^${WIDTH}(${plane})$`)
const same = (value: number): number => value

interface Spelling {
  pattern: RegExp
  convert?: (value: number) => number
}

/** Each property's header in the template, and the spellings that are read, surest first. */
const PROPERTIES: Record<keyof CodebookBeam, { header: string; spellings: Spelling[] }> = {
  azimuthDeg: { header: 'azimuth_deg', spellings: [{ pattern: /^(beam)?(azimuth|azim|azi|az|bearing)(angle)?$/ }] },
  elevationDeg: {
    header: 'elevation_deg',
    spellings: [
      { pattern: /^(beam)?(elevation|elev|el)(angle)?$/ },
      { pattern: /^(beam)?(down)?tilt(angle)?$/, convert: (downtiltDeg) => 0 - downtiltDeg },
      { pattern: /^(zenith|theta)(angle)?$/, convert: (zenithDeg) => 90 - zenithDeg },
    ],
  },
  azimuthWidthDeg: {
    header: 'azimuth_width_deg',
    spellings: [{ pattern: width('azimuth|az|horizontal|hor|h') }, { pattern: width('') }],
  },
  elevationWidthDeg: {
    header: 'elevation_width_deg',
    spellings: [{ pattern: width('elevation|elev|el|vertical|ver|v|zenith') }, { pattern: width('') }],
  },
  peakGainDb: { header: 'peak_gain_db', spellings: [{ pattern: /^(peak|max|beam)?gain(peak|max)?$|^peak$/ }] },
}

/** Reads one row for each beam: its direction, half-power widths and peak gain. Any fault refuses the file. */
export async function readCodebook(table: Table): Promise<Codebook> {
  const headers = table.headers.map(parseHeader)
  const columnOf = (pattern: RegExp): number =>
    headers.findIndex(({ words }) => pattern.test(words.replaceAll(' ', '')))
  const properties = Object.entries(PROPERTIES).map(([key, { header, spellings }]) => {
    const spelling = spellings.find(({ pattern }) => columnOf(pattern) >= 0)
    if (!spelling) {
      throw new InputError(
        `The codebook ${table.name} has no column "${header}". Its columns are ${quotedList(table.headers)}.`,
      )
    }
    const column = columnOf(spelling.pattern)
    const units: Parameters<typeof unitSpelled>[0] = key === 'peakGainDb' ? UNITS.ratio : UNITS.angle
    const fromUnit = units[unitSpelled(units, headers[column].unit ?? '') ?? '']?.convert ?? same
    return { key, column, read: (row: Row): number => (spelling.convert ?? same)(fromUnit(row.number(column))) }
  })
  const numberColumn = columnOf(/^(beam|ssb)(index|idx|id|no|number)?$|^(index|id)$/)

  const rows: { number: number; beam: CodebookBeam }[] = []
  await forEachListRow(table, (row) => {
    if (rows.length === MAX_BEAMS) throw overLimit(table.name, `${MAX_BEAMS} beams`, 'Keep the beams that were swept.')
    const fault = shapeFault(table, row, 0)
    if (fault) throw new InputError(`Line ${row.line} of ${table.name} has ${fault}.`)
    const beam = codebookBeamSchema.safeParse(Object.fromEntries(properties.map(({ key, read }) => [key, read(row)])))
    const wrong = properties.find(
      ({ key, column }) => beam.error?.issues[0].path[0] === key || Math.abs(row.number(column)) > 360,
    )
    if (wrong || !beam.success) {
      const column = wrong?.column ?? 0
      throw new InputError(
        `Line ${row.line} of ${table.name} has ${quotedList([row.text(column)])} under "${table.headers[column]}", which is not a possible value. Correct it.`,
      )
    }
    rows.push({ number: numberColumn < 0 ? rows.length : row.number(numberColumn), beam: beam.data })
  })
  rows.sort((a, b) => a.number - b.number)
  const first = rows[0].number
  if ((first !== 0 && first !== 1) || rows.some(({ number }, i) => number !== first + i)) {
    throw new InputError(`The beams of ${table.name} must be numbered from 0 or from 1, each once and with no gap.`)
  }
  return { beams: rows.map(({ beam }) => beam), firstBeam: numberColumn < 0 ? null : first }
}
