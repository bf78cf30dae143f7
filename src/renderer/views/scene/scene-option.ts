import type { EChartsCoreOption } from 'echarts/core'

import type { Point3 } from '../../../core/world/types'
import { themeToken } from '../../ui'
import { BOX_SIDE, CAMERA_LIMITS, type Camera } from './camera'
import { groundZ, onStage, sizeOf, type Scene } from './stage'

export interface Viewport {
  left: number
  top: number
  width: number
  height: number
}

/** A tilted city looks this much wider than it looks tall. */
const BEST_ASPECT = 1.45

/** Panes go side by side or one above the other, whichever shows them larger. */
export function viewportsOf(panes: number, width: number, height: number): Viewport[] {
  const across = width / height > BEST_ASPECT
  return Array.from({ length: panes }, (_, pane) =>
    across
      ? { left: (pane * width) / panes, top: 0, width: width / panes, height }
      : { left: 0, top: (pane * height) / panes, width, height: height / panes },
  )
}

/** The stage's width, depth and height in the camera's units. */
export function boxOf({ stage, heightScale }: Scene): number[] {
  const { widthM, depthM, longestM } = sizeOf(stage.bounds)
  return [widthM, depthM, stage.topM * heightScale].map((sizeM) => (sizeM * BOX_SIDE) / longestM)
}

/** Where a position above the ground is in that box: east, up and south of its centre. */
export function inBox(scene: Scene, { x, y, z }: Point3): number[] {
  const { bounds, topM } = scene.stage
  const { widthM, depthM } = sizeOf(bounds)
  const [width, depth, height] = boxOf(scene)
  return [
    ((x - bounds.minX) / widthM - 0.5) * width,
    ((z + groundZ(scene.stage, x, y)) / topM - 0.5) * height,
    (0.5 - (y - bounds.minY) / depthM) * depth,
  ]
}

/** The paths, and a stem down to the ground from each marker with a label or a number. */
function lineSeries({ stage, markers, paths }: Scene): object[] {
  const stems = markers
    .filter(({ label, number }) => label || number)
    .map((at) => ({ points: [at, { ...at, z: 0 }], colour: at.colour }))
  return [...stems, ...paths].map(({ points, colour }) => ({
    type: 'line3D',
    data: points.map((point) => onStage(stage, point)),
    lineStyle: { color: colour, width: 2 },
  }))
}

/** The components that a new scene replaces, where ECharts would otherwise merge. */
export const SCENE_COMPONENTS = ['title', 'grid3D', 'xAxis3D', 'yAxis3D', 'zAxis3D', 'series']

export function sceneOption(scene: Scene, viewports: Viewport[], camera: Camera): EChartsCoreOption {
  const { widthM, depthM } = sizeOf(scene.stage.bounds)
  const [boxWidth, boxDepth, boxHeight] = boxOf(scene)
  const perPane = (make: (pane: number) => object): object[] =>
    scene.panes.map((_, pane) => ({ id: `pane-${pane}`, ...make(pane) }))
  const axes = (max: number): object[] => perPane((grid3DIndex) => ({ type: 'value', grid3DIndex, min: 0, max }))
  const textStyle = { color: themeToken('text'), fontFamily: themeToken('font'), fontSize: 13, fontWeight: 600 }
  return {
    animation: false,
    title: perPane((pane) => {
      const { left, top } = viewports[pane]
      const { title, note = '' } = scene.panes[pane]
      const subtextStyle = { color: themeToken('text-muted'), fontFamily: themeToken('font'), fontSize: 11.5 }
      return { text: title, subtext: note, itemGap: 7, left: left + 8, top: top + 8, textStyle, subtextStyle }
    }),
    grid3D: perPane((pane) => ({
      ...{ ...viewports[pane], show: false, boxWidth, boxDepth, boxHeight },
      // No coasting: each frame of it is slow under software rendering.
      viewControl: {
        ...CAMERA_LIMITS,
        ...camera,
        damping: 0,
        rotateSensitivity: 2,
        zoomSensitivity: 2.5,
        panMouseButton: 'right',
      },
    })),
    xAxis3D: axes(widthM),
    yAxis3D: axes(depthM),
    zAxis3D: axes(scene.stage.topM),
    series: scene.panes.flatMap(({ meshes }, grid3DIndex) =>
      [...meshes.map((mesh) => ({ type: 'mesh3D', mesh: () => mesh })), ...lineSeries(scene)].map((series, i) => ({
        ...{ id: `${grid3DIndex}-${i}-${'type' in series ? series.type : ''}`, grid3DIndex, silent: true },
        ...series,
      })),
    ),
  }
}
