import Feature from 'ol/Feature'
import Layer from 'ol/layer/Layer'
import VectorLayer from 'ol/layer/Vector'
import VectorImageLayer from 'ol/layer/VectorImage'
import VectorSource from 'ol/source/Vector'
import type { Style } from 'ol/style'
import type { StyleFunction } from 'ol/style/Style'
import { watchEffect } from 'vue'
import { isDark } from '../ui/theme'
import type { Painter } from './draw-rasters'
import { geometriesOf, stylesOf, type Shapes } from './shapes'

// The two kinds of layer that follow the app's state. Each is redrawn when something that its function read changes.

/** Cells and images, on a canvas of their own, so that a drag repaints only the radio map. */
export function pictureLayer(name: string, painterOf: () => Painter | null, opacityOf = () => 1): Layer {
  const canvas = Object.assign(document.createElement('canvas'), { className: name })
  Object.assign(canvas.style, { position: 'absolute', width: '100%', height: '100%' })
  // OpenLayers would draw the next layer onto a bare canvas.
  const holder = document.createElement('div')
  holder.append(canvas)
  const context = canvas.getContext('2d') as CanvasRenderingContext2D
  let paint: Painter | null = null
  let paintedFor = ''

  const layer = new Layer({
    render({ viewState: { center, resolution }, size, pixelRatio }) {
      const key = [center, resolution, size, pixelRatio].join()
      if (key === paintedFor) return holder
      paintedFor = key
      const [width, height] = size.map((px) => (paint ? Math.round(px * pixelRatio) : 1))
      if (canvas.width === width && canvas.height === height) context.reset()
      else Object.assign(canvas, { width, height })
      context.scale(pixelRatio, pixelRatio)
      paint?.(context, { x: center[0], y: center[1], metresPerPx: resolution, width: size[0], height: size[1] })
      return holder
    },
  })
  watchEffect(() => {
    // Painters read the theme's tokens.
    void isDark.value
    paint = painterOf()
    paintedFor = ''
    layer.changed()
  })
  watchEffect(() => (canvas.style.opacity = String(opacityOf())))
  return layer
}

/** Shapes of this many pixels have their lines at full width. */
const FULL_WEIGHT_PX = 30

function styleOf({ look, sizeM = Infinity }: Shapes, order: number): StyleFunction {
  let last: { weight: number; styles: Style[] } | undefined
  return (_, metresPerPx) => {
    const weight = Math.min(1, sizeM / metresPerPx / FULL_WEIGHT_PX)
    if (last?.weight === weight) return last.styles
    last = { weight, styles: stylesOf(look, weight) }
    for (const style of last.styles) style.setZIndex(2 * order + (style.getZIndex() ?? 0))
    return last.styles
  }
}

/** Lines, areas and symbols, the first at the bottom. `many` of them are drawn once, and that picture is then panned. */
export function shapeLayer(name: string, shapesOf: () => readonly Shapes[], { many = false } = {}): Layer {
  const source = new VectorSource()
  watchEffect(() => {
    const features = shapesOf().flatMap((shapes, index) => {
      const style = styleOf(shapes, index)
      return geometriesOf(shapes).map((geometry) => {
        const feature = new Feature(geometry)
        feature.setStyle(style)
        return feature
      })
    })
    source.clear(true)
    source.addFeatures(features)
  })
  const options = { source, className: name }
  return many
    ? new VectorImageLayer(options)
    : new VectorLayer({ ...options, updateWhileAnimating: true, updateWhileInteracting: true })
}
