import { InputError } from '../../core/common/errors'
import type { Tile } from '../../core/world/open/tiles'

const EXAMPLE = 'https://tiles.example.com/{z}/{x}/{y}.png'

/** Messages never repeat an address, which may hold a key or a password. */
export function webAddress(text: string): URL {
  try {
    const url = new URL(text.trim())
    if (url.protocol === 'https:' || url.protocol === 'http:') return url
  } catch {
    // The same message serves.
  }
  throw new InputError('That is no web address. It must start with https:// or http://, and then name a host.')
}

const quadkeyOf = ({ z, x, y }: Tile): string =>
  Array.from({ length: z }, (_, i) => ((x >> (z - 1 - i)) & 1) + 2 * ((y >> (z - 1 - i)) & 1)).join('')

/** What each placeholder gives, by the names that QGIS, Leaflet, JOSM and WMTS have for it. */
const PLACEHOLDERS: [name: RegExp, axes: string, valueOf: (tile: Tile, name: string) => string | number][] = [
  [/^(z|zoom|level|TileMatrix)$/i, 'z', ({ z }) => z],
  [/^(x|col|TileCol)$/i, 'x', ({ x }) => x],
  [/^(y|row|TileRow)$/i, 'y', ({ y }) => y],
  [/^-y$/i, 'y', ({ z, y }) => 2 ** z - 1 - y],
  [/^(q|quadkey)$/i, 'zxy', quadkeyOf],
  // Always the first of several hosts, so that there is one to allow.
  [/^(s|\w-\w)$/, '', (_, name) => (name === 's' ? 'a' : name[0])],
  [/^r$/, '', () => ''],
]

export function tileAddress(template: string, tile: Tile): URL {
  let axes = ''
  // A browser's address bar escapes the braces.
  const filled = template.replace(/(?:\$?\{|%7B)([^{}%]*)(?:\}|%7D)/gi, (_, name: string) => {
    const known = PLACEHOLDERS.find(([pattern]) => pattern.test(name))
    if (!known) throw new InputError(`The address has {${name}}, which Beamscape can’t fill in. Write its value there.`)
    axes += known[1]
    return String(known[2](tile, name))
  })
  const url = webAddress(filled)
  if (![...'zxy'].every((axis) => axes.includes(axis)))
    throw new InputError(`A tile address needs {z}, {x} and {y}, as in ${EXAMPLE}.`)
  return url
}

/** The one host that a template's tiles come from. */
export function hostOfTiles(template: string): string {
  const [{ host }, other] = [0, 1].map((n) => tileAddress(template, { z: n + 1, x: n, y: n }))
  if (host !== other.host) throw new InputError(`{z}, {x} and {y} must come after the host, as in ${EXAMPLE}.`)
  return host
}
