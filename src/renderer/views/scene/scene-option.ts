import type { EChartsCoreOption } from 'echarts/core'
import type { Point3 } from '../../../core/geo/types'
import { themeToken } from '../../ui'
import { BOX_SIDE, CAMERA_LIMITS, type Camera } from './camera'
import { sizeOf, type Scene } from './stage'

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

function markerSeries({ stage, markers, paths }: Scene): object[] {
  const place = ({ x, y, z }: Point3): number[] => [x - stage.bounds.minX, y - stage.bounds.minY, z]
  const stems = markers.filter(({ label }) => label).map((at) => ({ points: [at, { ...at, z: 0 }], colour: at.colour }))
  const lines = [...stems, ...paths].map(({ points, colour }) => ({
    type: 'line3D',
    data: points.map(place),
    lineStyle: { color: colour, width: 2 },
  }))
  const heads = {
    type: 'scatter3D',
    itemStyle: { opacity: 1, borderColor: '#fff', borderWidth: 1 },
    label: {
      // A function, since ECharts would read a user's "{a}" in a string as a template.
      formatter: ({ dataIndex }: { dataIndex: number }) => markers[dataIndex].label,
      ...{ position: 'top', distance: 4, fontFamily: themeToken('font'), fontSize: 12, fontWeight: 600 },
      // Without a line height, ECharts-GL cuts off the top half of a label.
      ...{ lineHeight: 20, padding: [0, 6], borderRadius: 4, color: '#fff', backgroundColor: '#18212d' },
    },
    data: markers.map(({ label, colour, ...at }) => ({
      value: place(at),
      symbolSize: label ? 14 : 8,
      itemStyle: { color: colour },
      label: { show: label !== '' },
    })),
  }
  return markers.length > 0 ? [heads, ...lines] : []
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
      return { text: title, subtext: note, itemGap: 5, left: left + 8, top: top + 8, textStyle, subtextStyle }
    }),
    grid3D: perPane((pane) => ({
      ...{ ...viewports[pane], show: false, boxWidth, boxDepth, boxHeight },
      viewControl: { ...CAMERA_LIMITS, ...camera, damping: 0.5, rotateSensitivity: 2, panMouseButton: 'right' },
    })),
    xAxis3D: axes(widthM),
    yAxis3D: axes(depthM),
    zAxis3D: axes(scene.stage.topM),
    series: scene.panes.flatMap(({ meshes }, grid3DIndex) =>
      [...meshes.map((mesh) => ({ type: 'mesh3D', mesh: () => mesh })), ...markerSeries(scene)].map((series, i) => ({
        ...{ id: `${grid3DIndex}-${i}-${'type' in series ? series.type : ''}`, grid3DIndex, silent: true },
        ...series,
      })),
    ),
  }
}
