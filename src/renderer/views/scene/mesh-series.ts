import graphicGL, { type GlNode } from 'echarts-gl/lib/util/graphicGL'
import { extendChartView, extendSeriesModel, List } from 'echarts/core'
import { FIELD_OF_VIEW_DEG } from './camera'
import type { Mesh } from './mesh'

/*
 * `mesh3D`: an ECharts-GL series that draws a Mesh in a grid3D. The built-in bar3D draws six faces per cell and
 * stalls past 20,000 of them, and no built-in series takes a rotated footprint.
 * Its `mesh` option is a function, because ECharts would copy the arrays of a plain object on every update.
 */

interface MeshSeries {
  get(name: 'mesh'): () => Mesh
  coordinateSystem: {
    viewGL: { add(node: GlNode): void; camera: { fov: number } }
    dataToPoint(data: number[]): number[]
  }
}

interface MeshView {
  groupGL: GlNode
  shown?: Mesh
}

function nodeOf({ positions, indices, lines, sheer = false, colours, picture }: Mesh): GlNode {
  const geometry = new graphicGL.Geometry()
  // In GL, y is up and north is −z.
  geometry.attributes.position.value = positions.map((_, i) =>
    i % 3 === 0 ? positions[i] : i % 3 === 1 ? positions[i + 1] : -positions[i - 1],
  )
  geometry.attributes.color.value = colours
  geometry.indices = indices
  geometry.updateBoundingBox()
  const material = graphicGL.createMaterial('ecgl.color', colours ? ['VERTEX_COLOR'] : [])
  if (picture) {
    const { LINEAR } = graphicGL.Texture
    const sampling = sheer ? { minFilter: LINEAR, useMipmap: false } : { anisotropic: 4 }
    geometry.attributes.texcoord0.value = picture.uv
    material.set('diffuseMap', new graphicGL.Texture2D({ image: picture.canvas, ...sampling }))
    material.depthMask = !sheer
  }
  material.transparent = sheer
  return new graphicGL.Mesh({
    geometry,
    material,
    culling: !picture,
    mode: lines ? graphicGL.Mesh.LINES : graphicGL.Mesh.TRIANGLES,
  })
}

export function registerMeshSeries(): void {
  extendSeriesModel({
    type: 'series.mesh3D',
    dependencies: ['grid3D'],
    defaultOption: { coordinateSystem: 'cartesian3D', zlevel: -10, silent: true },
    getInitialData() {
      const data = new List([], this as never)
      data.initData([])
      return data
    },
  })
  extendChartView({
    type: 'mesh3D',
    __ecgl__: true,
    init(this: MeshView) {
      this.groupGL = new graphicGL.Node()
    },
    render(this: MeshView, series: MeshSeries) {
      const mesh = series.get('mesh')()
      if (mesh !== this.shown) {
        this.groupGL.removeAll()
        if (mesh.indices.length > 0) this.groupGL.add(nodeOf(mesh))
        this.shown = mesh
      }
      const [origin, unit] = [0, 1].map((at) => series.coordinateSystem.dataToPoint([at, at, at]))
      this.groupGL.position.set(origin[0], origin[1], origin[2])
      this.groupGL.scale.set(unit[0] - origin[0], unit[1] - origin[1], origin[2] - unit[2])
      series.coordinateSystem.viewGL.add(this.groupGL)
      // ECharts-GL has no option for it, and its own 50° makes upright walls lean.
      series.coordinateSystem.viewGL.camera.fov = FIELD_OF_VIEW_DEG
    },
    remove(this: MeshView) {
      this.groupGL.removeAll()
      this.shown = undefined
    },
    dispose(this: MeshView) {
      this.groupGL.removeAll()
    },
  })
}
