// echarts-gl ships no types. These cover the little of it that the 3D view touches.

declare module 'echarts-gl/charts' {
  type Extension = Parameters<typeof import('echarts/core').use>[0] & object

  export const Line3DChart: Exclude<Extension, unknown[]>
}

declare module 'echarts-gl/components' {
  export const Grid3DComponent: typeof import('echarts-gl/charts').Line3DChart
}

declare module 'echarts-gl/lib/util/graphicGL' {
  interface Vector {
    set(x: number, y: number, z: number): void
  }
  export interface GlNode {
    position: Vector
    scale: Vector
    add(child: GlNode): void
    removeAll(): void
  }
  interface Geometry {
    attributes: Record<'position' | 'color' | 'texcoord0', { value: Float32Array | null }>
    indices: Uint32Array
    updateBoundingBox(): void
  }
  interface Material {
    transparent: boolean
    depthMask: boolean
    set(uniform: string, value: unknown): void
  }
  const graphicGL: {
    Node: new () => GlNode
    Geometry: new () => Geometry
    Mesh: {
      new (parts: { geometry: Geometry; material: Material; culling: boolean; mode: number }): GlNode
      LINES: number
      TRIANGLES: number
    }
    Texture2D: new (settings: object) => object
    Texture: { LINEAR: number }
    createMaterial(shader: string, defines: string[]): Material
  }
  export default graphicGL
}
