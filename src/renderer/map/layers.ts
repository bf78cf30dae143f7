import type BaseLayer from 'ol/layer/Base'
import type { HeightMap } from '../../core/learn/types'
import type { Bounds } from '../../core/world/types'
import { useLayersStore, useProjectStore } from '../stores'
import { useShapesStore } from '../stores/shapes'
import { clipTo, drawBackground, drawCells, drawRaster } from './draw-rasters'
import { reliefPainter } from './draw-relief'
import { pictureLayer, shapeLayer } from './layer-kinds'
import { obstacleShade, type Raster } from './raster'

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
      const image = shown.isOnOwnGround() && layers.visible.background && layers.background.data
      return image ? (context, view) => drawBackground(context, view, image) : null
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
        clipTo(context, view, bounds)
        drawCells(context, view, heights.grid, cells)
      }
    }),
    pictureLayer('relief', () => {
      const terrain = shown.isOnOwnGround() && layers.visible.terrain && layers.terrain.data
      return terrain ? reliefPainter(terrain) : null
    }),
    shapeLayer('overlay', () => (shown.isOnOwnGround() ? useShapesStore().buildings : []), { many: true }),
  ]
}

/** The Map view's layers, from the bottom up. Those of one name that follow each other share a canvas. */
export const mapLayers = (): BaseLayer[] => [
  ...modelLayers(ACTIVE_MODEL),
  shapeLayer('overlay', () => [...useShapesStore().tracks, ...useShapesStore().points], { many: true }),
  ...(['zones', 'sites', 'plan'] as const).map((name) => shapeLayer('overlay', () => useShapesStore()[name])),
]
