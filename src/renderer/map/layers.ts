import type BaseLayer from 'ol/layer/Base'
import type { HeightMap } from '../../core/learn/types'
import type { Bounds } from '../../core/world/types'
import { useLayersStore, useProjectStore } from '../stores'
import { drawBackground, drawCells, drawRaster } from './draw-rasters'
import { hillshadeOf } from './hillshade'
import { pictureLayer, shapeLayer } from './layer-kinds'
import { planShapes, zoneShapes } from './plan-shapes'
import { obstacleShade, type Raster } from './raster'
import { buildingShapes, pointShapes, siteShapes, trackShapes } from './survey-shapes'
import { toPixel } from './viewport'

/** What one map shows of one model. */
export interface Shown {
  raster(): Raster | null
  heights(): HeightMap | null
  /** Of the survey. The learned grid reaches past them, so the obstacles are cut to them. */
  bounds(): Bounds | undefined
  /** Whether the project's image, terrain and buildings lie on this model's ground. */
  isOnOwnGround(): boolean
}

export const ACTIVE_MODEL: Shown = {
  raster: () => useLayersStore().raster,
  heights: () => useLayersStore().heights.data,
  bounds: () => useProjectStore().model?.bounds,
  isOnOwnGround: () => true,
}

/** The ground, a model's surface on it, and what stands on that. */
export function modelLayers(shown: Shown): BaseLayer[] {
  const layers = useLayersStore()
  return [
    pictureLayer('ground', () => {
      const image = layers.visible.background && layers.background.data
      const relief = layers.visible.terrain && layers.terrain.data && hillshadeOf(layers.terrain.data)
      if (!shown.isOnOwnGround() || !(image || relief)) return null
      return (context, view) => {
        if (image) drawBackground(context, view, image)
        if (relief) drawCells(context, view, relief.grid, relief.cells)
      }
    }),
    pictureLayer(
      'raster',
      () => {
        const raster = shown.raster()
        return raster && ((context, view) => drawRaster(context, view, raster))
      },
      () => layers.opacity,
    ),
    pictureLayer('obstacles', () => {
      const [heights, bounds] = [shown.heights(), shown.bounds()]
      if (!layers.visible.obstacles || layers.surface === 'heights' || !heights || !bounds) return null
      const cells = obstacleShade(heights)
      return (context, view) => {
        const [from, to] = [
          toPixel(view, { x: bounds.minX, y: bounds.maxY }),
          toPixel(view, { x: bounds.maxX, y: bounds.minY }),
        ]
        context.rect(from.x, from.y, to.x - from.x, to.y - from.y)
        context.clip()
        drawCells(context, view, heights.grid, cells)
      }
    }),
    shapeLayer('overlay', () => (shown.isOnOwnGround() ? buildingShapes() : []), { many: true }),
  ]
}

/** The Map view's layers, from the bottom up. Those of one name that follow each other share a canvas. */
export const mapLayers = (): BaseLayer[] => [
  ...modelLayers(ACTIVE_MODEL),
  shapeLayer('overlay', () => [...trackShapes(), ...pointShapes()], { many: true }),
  ...[zoneShapes, siteShapes, planShapes].map((shapesOf) => shapeLayer('overlay', shapesOf)),
]
