import type { Coordinate } from 'ol/coordinate'
import type Geometry from 'ol/geom/Geometry'
import MultiLineString from 'ol/geom/MultiLineString'
import MultiPoint from 'ol/geom/MultiPoint'
import OlPolygon from 'ol/geom/Polygon'
import { toContext } from 'ol/render'
import { Circle, Fill, RegularShape, Stroke, Style } from 'ol/style'
import { RAD_PER_DEG } from '../../core/common/math'
import type { Polygon } from '../../core/plan/types'
import type { Painter } from './draw-rasters'
import { toPixel, type Spot } from './viewport'

/** Marks lie on the palette, not on the theme, so they keep their colours in both themes. */
export const INK = {
  dark: '#10151c',
  light: '#ffffff',
  noFly: '#ff5147',
  area: '#4db8f5',
  flight: '#ff8ad8',
  route: '#ff9d42',
  unserved: '#ffd0cc',
  track: '#ffb454',
  tool: '#ffe14d',
}

export interface LineLook {
  colour: string
  widthPx: number
  dash?: number[]
  /** True is a tint of `colour`, which must then be `#rrggbb`. */
  filled?: boolean | string
  /** Without the dark line under it that shows it on any colour. */
  bare?: boolean
}

export interface SymbolLook {
  colour: string
  /** A sector is a wedge with its point on the spot. */
  symbol: 'dot' | 'triangle' | 'sector'
  radiusPx: number
  azimuthDeg?: number
  /** Null leaves it without a rim. */
  rim?: string | null
}

/** Things that are drawn alike. The legend has a key for each that has a label and holds something. */
export type Shapes = {
  label?: string
  /** For a key that stands for several looks. */
  keyLook?: SymbolLook
  /** Lines thin out once shapes of this size are too small on the screen to hold them. */
  sizeM?: number
} & (
  | { look: LineLook; lines: readonly (readonly Spot[])[] }
  | { look: LineLook; areas: readonly Polygon[] }
  | { look: SymbolLook; spots: readonly Spot[] }
)

export const isEmpty = (shapes: Shapes): boolean =>
  ('lines' in shapes ? shapes.lines : 'areas' in shapes ? shapes.areas : shapes.spots).length === 0

export const coordinateOf = ({ x, y }: Spot): Coordinate => [x, y]
export const spotOf = ([x, y]: Coordinate): Spot => ({ x, y })

/** From x0, y0, x1, y1 … */
export const spotsOf = (xy: ArrayLike<number>): Spot[] =>
  Array.from({ length: xy.length / 2 }, (_, i) => ({ x: xy[2 * i], y: xy[2 * i + 1] }))

export const geometryOf = ({ rings }: Polygon, place = coordinateOf): OlPolygon =>
  new OlPolygon(rings.map((ring) => spotsOf([...ring, ring[0], ring[1]]).map(place)))

/** Areas stay apart, so that those out of view are skipped and those that overlap are both filled. */
export function geometriesOf(shapes: Shapes, place = coordinateOf): Geometry[] {
  if ('areas' in shapes) return shapes.areas.map((area) => geometryOf(area, place))
  if (isEmpty(shapes)) return []
  if ('spots' in shapes) return [new MultiPoint(shapes.spots.map(place))]
  return [new MultiLineString(shapes.lines.map((line) => line.map(place)))]
}

export const rimOf = ({ rim = `${INK.dark}b0` }: SymbolLook): string | null => rim
export const CASING = `${INK.dark}80`
export const fillOf = ({ colour, filled }: LineLook): string | undefined =>
  filled === true ? `${colour}45` : filled || undefined

function symbolStyle(look: SymbolLook): Style {
  const [{ colour, symbol, radiusPx: radius, azimuthDeg = 0 }, rim] = [look, rimOf(look)]
  const stroke = rim === null ? undefined : new Stroke({ color: rim, width: radius > 5 ? 1.25 : 0.8 })
  const paint = { radius, fill: new Fill({ color: colour }), stroke }
  if (symbol === 'dot') return new Style({ image: new Circle(paint) })
  const wedge = symbol === 'sector' && { angle: Math.PI, displacement: [0, radius], rotation: azimuthDeg * RAD_PER_DEG }
  return new Style({ image: new RegularShape({ ...paint, points: 3, ...wedge }) })
}

/** Thinner lines than this can't be seen, and take most of the time that a city takes to draw. */
const LEAST_WEIGHT = 0.2

/** `weight` scales the widths of lines. */
export function stylesOf(look: LineLook | SymbolLook, weight = 1): Style[] {
  if ('symbol' in look) return [symbolStyle(look)]
  const { colour, widthPx, dash, bare } = look
  const fill = fillOf(look) ? new Fill({ color: fillOf(look) }) : undefined
  if (fill && weight < LEAST_WEIGHT) return [new Style({ fill })]
  const line = new Style({
    stroke: new Stroke({ color: colour, width: weight * widthPx, lineDash: dash, lineCap: 'butt' }),
  })
  if (bare) return [line]
  const casing = new Style({
    stroke: new Stroke({ color: CASING, width: weight * (widthPx + 1.5) }),
    fill,
    zIndex: -1,
  })
  return [casing, line]
}

/** Symbols are small pictures, and the 3D view's ground has several pixels to each of the map's. */
const PAINTED_RATIO = 2

/** Shapes on a sheet that is no map, such as the 3D view's ground. */
export const shapePainter =
  (all: readonly Shapes[]): Painter =>
  (context, view) => {
    context.scale(1 / PAINTED_RATIO, 1 / PAINTED_RATIO)
    const pen = toContext(context, { pixelRatio: PAINTED_RATIO })
    for (const shapes of all) {
      const geometries = geometriesOf(shapes, (spot) => coordinateOf(toPixel(view, spot)))
      for (const style of stylesOf(shapes.look)) {
        pen.setStyle(style)
        for (const geometry of geometries) pen.drawGeometry(geometry)
      }
    }
  }
