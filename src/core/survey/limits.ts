import { InputError } from '../common/errors'
import { MAX_SIDE_M } from '../world/frame-plane'

/** What one import accepts. Each is far above a real survey, and is there to refuse a wrong file quickly. */
export const LIMITS = {
  /** Of one text file, after unzipping. */
  textBytes: 16e9,
  /** A workbook or a GPX track is read whole. */
  wholeFileBytes: 400e6,
  lineBytes: 1e6,
  columns: 5000,
  rows: 200e6,
  links: 10e6,
  /** Links times beams. */
  powers: 500e6,
  /** Rows of a file that is kept in memory as text: pairs, points, sites, a flight log. */
  listRows: 5e6,
  /** Named devices that stand still. More than this keep their own offsets, but are not listed, edited or located. */
  sites: 5000,
  areaSideM: MAX_SIDE_M,
}

export const bytesText = (bytes: number): string => (bytes >= 1e9 ? `${bytes / 1e9} GB` : `${bytes / 1e6} MB`)

export const overLimit = (subject: string, limit: string, remedy: string): InputError =>
  new InputError(`${subject} is over the limit of ${limit}. ${remedy}`)
