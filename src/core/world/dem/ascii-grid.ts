import { InputError } from '../../common/errors'
import { countText } from '../../common/text'
import { encodingOf, sidecarText, type SourceFile } from '../source-file'
import { groundOrNaN, type Dem, type DemLevel } from './dem'
import { heightUnitOf } from './height-unit'

const CHUNK_BYTES = 2 ** 20
const LONGEST_WORD = 100
const KEY = /^(ncols|nrows|[xy]ll(corner|cent(er|re))|cellsize|d[xy]|nodata(_value)?)$/i
const BLANK = /^([+-]?(nan|inf)|null|\*)$/i

/** The file's words, a chunk at a time. Rows may be wrapped anywhere, so lines mean nothing. */
async function* wordsOf(file: SourceFile, chunkBytes: number): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(encodingOf(await file.read(0, 2)))
  let rest = ''
  for (let offset = 0; offset < file.sizeBytes; offset += chunkBytes) {
    const words = (rest + decoder.decode(await file.read(offset, chunkBytes), { stream: true })).split(/\s+/)
    rest = (words.pop() ?? '').slice(0, LONGEST_WORD)
    yield words[0] === '' ? words.slice(1) : words
  }
  if (rest !== '') yield [rest]
}

/** ArcGIS writes the decimal comma of the user's locale. */
function numberOf(word: string): number {
  const value = Number(word)
  return Number.isNaN(value) ? Number(word.replace(',', '.')) : value
}

async function headerOf(file: SourceFile): Promise<{ header: Record<string, number>; headerWords: number }> {
  const words: string[] = (await wordsOf(file, 4096).next()).value ?? []
  const header: Record<string, number> = {}
  let at = 0
  for (; KEY.test(words[at] ?? ''); at += 2)
    header[words[at].toLowerCase().replace('centre', 'center').replace('_value', '')] = numberOf(words[at + 1] ?? '?')
  return { header, headerWords: at }
}

/** An ESRI ASCII grid. It has no index, so it is read from its start to the window's last row, but never held whole. */
export async function openAsciiGrid(file: SourceFile, all: readonly SourceFile[]): Promise<Dem> {
  const { name } = file
  const { header, headerWords } = await headerOf(file)
  const { ncols: columns, nrows: rows, cellsize, dx = cellsize, dy = cellsize, nodata } = header
  const west = header.xllcorner ?? header.xllcenter - dx / 2
  const south = header.yllcorner ?? header.yllcenter - dy / 2
  const needs = {
    ncols: Number.isInteger(columns) && columns > 0,
    nrows: Number.isInteger(rows) && rows > 0,
    cellsize: dx > 0 && dy > 0,
    xllcorner: Number.isFinite(west),
    yllcorner: Number.isFinite(south),
  }
  const lacking = Object.entries(needs).find(([, met]) => !met)?.[0]
  if (lacking)
    throw new InputError(`${name} has no usable "${lacking}" in its header. Export it again as an ESRI ASCII grid.`)
  const miscounted = (what: string): InputError =>
    new InputError(
      `${name} ${what} the ${countText(columns)} × ${countText(rows)} heights of its header. Download or export it again.`,
    )
  if (columns * rows > file.sizeBytes) throw miscounted('is too short for')

  const crs = await sidecarText(file, all, '.prj')
  const { unitM, warnings } = await heightUnitOf(name, crs, null)
  function heightMOf(word: string, row: number, column: number): number {
    const value = numberOf(word)
    if (!Number.isNaN(value) || BLANK.test(word)) return value === nodata ? NaN : groundOrNaN(value * unitM)
    throw new InputError(
      `${name}, row ${row + 1}, column ${column + 1}: ${JSON.stringify(word.slice(0, 20))} is not a height. Correct it, or export the grid again.`,
    )
  }
  const level: DemLevel = {
    columns,
    rows,
    affine: { a: dx, b: 0, d: 0, e: -dy, x0: west, y0: south + rows * dy },
    cost: ({ bottom }) => bottom * columns,
    async *read({ left, top, right, bottom }) {
      let [row, column] = [0, -headerWords]
      let heightM = new Float32Array(right - left)
      for await (const words of wordsOf(file, CHUNK_BYTES)) {
        for (const word of words) {
          // A lone control character is the end-of-file mark of DOS.
          if (row === rows && word > ' ') throw miscounted('holds more than')
          if (row >= top && row < bottom && column >= left && column < right)
            heightM[column - left] = heightMOf(word, row, column)
          if (++column < columns) continue
          if (row >= top && row < bottom) {
            yield heightM
            heightM = new Float32Array(right - left)
          }
          ;[row, column] = [row + 1, 0]
        }
        if (row >= bottom && row < rows) return
      }
      if (row < rows) throw miscounted(`ends in row ${countText(row + 1)}, short of`)
    },
  }
  return { name, crs, levels: [level], warnings }
}
