import { graphic } from 'echarts/core'
import { themeToken } from '../../ui'
import { project, type Camera } from './camera'
import { inBox, type Viewport } from './scene-option'
import type { Marker, Scene } from './stage'

// Markers are drawn flat, over the WebGL picture. ECharts-GL's own are blurred, and buildings cut through their labels.

function shapesOf({ colour, label, number }: Marker, x: number, y: number, withLabel: boolean): graphic.Group {
  const group = new graphic.Group({ x, y, silent: true })
  const text = {
    fontFamily: themeToken('font'),
    fontWeight: 600,
    fill: '#fff',
    align: 'center',
    verticalAlign: 'middle',
  } as const
  const r = number ? 9 : label ? 7 : 4
  group.add(new graphic.Circle({ shape: { r }, style: { fill: colour, stroke: '#fff', lineWidth: 1.5 } }))
  if (number) group.add(new graphic.Text({ y: 1, style: { ...text, text: String(number), fontSize: 11 } }))
  if (label && withLabel) {
    const plate = { backgroundColor: 'rgba(16,21,28,0.88)', padding: [5, 6, 3], borderRadius: 4 }
    group.add(new graphic.Text({ y: -r - 13, z: 1, style: { ...text, ...plate, text: label, fontSize: 11.5 } }))
  }
  return group
}

/** The scene's markers as each pane's camera sees them. A label gives way to those before it. */
export function markerShapes(scene: Scene, viewports: Viewport[], camera: Camera): graphic.Group[] {
  return viewports.flatMap((viewport) => {
    const labelled: number[][] = []
    const shapes = scene.markers.flatMap((marker) => {
      const onScreen = project(camera, inBox(scene, marker))
      const [x, y] = [
        viewport.width / 2 + (onScreen.right * viewport.height) / 2,
        ((1 - onScreen.up) * viewport.height) / 2,
      ]
      if (onScreen.depth <= 0 || x < 0 || x > viewport.width || y < 0 || y > viewport.height) return []
      const hasRoom = labelled.every(([otherX, otherY]) => Math.abs(x - otherX) > 80 || Math.abs(y - otherY) > 22)
      if (marker.label && hasRoom) labelled.push([x, y])
      return [shapesOf(marker, viewport.left + x, viewport.top + y, hasRoom)]
    })
    return shapes.reverse()
  })
}
