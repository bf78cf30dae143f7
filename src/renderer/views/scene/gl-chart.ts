import { Line3DChart } from 'echarts-gl/charts'
import { Grid3DComponent } from 'echarts-gl/components'
import { TitleComponent } from 'echarts/components'
import { use } from 'echarts/core'
import { init, type ECharts } from '../chart/echarts'
import { registerMeshSeries } from './mesh-series'

use([Grid3DComponent, Line3DChart, TitleComponent])
registerMeshSeries()

// ECharts-GL never frees a WebGL context and a page may hold only 16, so every 3D view borrows this one chart.
let shared: ECharts | undefined

function hasWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl')
  context?.getExtension('WEBGL_lose_context')?.loseContext()
  return context !== null
}

/** Moves the chart into `parent`. Undefined without WebGL. */
export function borrowChart(parent: HTMLElement): ECharts | undefined {
  const size = { width: parent.clientWidth || 300, height: parent.clientHeight || 150 }
  if (!shared && hasWebGl()) {
    const element = document.createElement('div')
    element.addEventListener('webglcontextlost', discardChart, { capture: true })
    shared = init(element, null, size)
  }
  if (shared) parent.append(shared.getDom())
  shared?.getZr().wakeUp()
  return shared
}

/** Empties the chart and stops its frame loop, unless another view has borrowed it since. */
export function returnChart(parent: HTMLElement): void {
  if (shared?.getDom().parentElement !== parent) return
  shared.off('grid3dcamerachanged')
  shared.clear()
  shared.getZr().animation.stop()
  shared.getDom().remove()
}

/** The graphics driver took the context away. The next view to borrow gets a new chart. */
function discardChart(): void {
  shared?.getDom().remove()
  shared?.dispose()
  shared = undefined
}
