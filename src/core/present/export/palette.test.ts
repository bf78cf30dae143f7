import { describe, expect, it } from 'vitest'
import { colourScaleSchema, type ColourScale } from '../../plan/maps/scale'
import { legendTicks } from './legend'
import { colourOf, edgesOf, inkOn } from './palette'

describe('a stepped scale', () => {
  it.each<[ColourScale, number[]]>([
    [{ palette: 'red-green', min: -120, max: -70, step: 10 }, [-110, -100, -90, -80]],
    [{ palette: 'viridis', min: -123, max: -95, step: 10 }, [-120, -110, -100]],
    [{ palette: 'cividis', min: 0, max: 0.5, step: 0.1 }, [0.1, 0.2, 0.3, 0.4]],
  ])('changes colour at its labelled edges, and nowhere else: %o', (scale, edges) => {
    expect(legendTicks(scale).map(({ label }) => Number(label))).toEqual(edges)
    const colourAt = (value: number) => colourOf(scale, Math.fround(value)).join()
    const little = (scale.max - scale.min) / 1000
    for (const edge of edges) {
      expect(colourAt(edge)).toBe(colourAt(edge + little))
      expect(colourAt(edge)).not.toBe(colourAt(edge - little))
    }
    const seen = new Set(Array.from({ length: 3000 }, (_, i) => colourAt(scale.min + (i - 1000) * little)))
    expect(seen.size).toBe(edges.length + 1)
    for (const end of [scale.min, scale.max])
      expect(colourOf(scale, end)).toEqual(colourOf({ ...scale, step: undefined }, end))
  })

  it('has one colour when a step is wider than its range', () => {
    const scale: ColourScale = { palette: 'magma', min: 1, max: 9, step: 10 }
    expect(edgesOf(scale)).toEqual([])
    expect(new Set([-50, 1, 5, 9, 50].map((value) => colourOf(scale, value))).size).toBe(1)
  })

  it('is refused with more than twenty steps', () => {
    const passes = (step: number) => colourScaleSchema.safeParse({ palette: 'viridis', min: 0, max: 1, step }).success
    expect([0.05, 0.049, 0, -1].map(passes)).toEqual([true, false, false, false])
  })
})

it('writes in black on light colours and in white on dark ones', () => {
  expect(['#edc949', 'rgb(47,73,100)'].map(inkOn)).toEqual(['#000000', '#ffffff'])
})
