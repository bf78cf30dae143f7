import { describe, expect, it } from 'vitest'
import { bandSeries } from './chart'
import { beamRatioChart, gainRangeChart } from './charts'

const colours = { text: '#000', muted: '#555', grid: '#ddd', accent: '#00f', los: '#0af', nlos: '#f80' }
const named = (chart, name) => chart.option.series.find((series) => series.name === name)

describe('diagnostic charts', () => {
  it('draws the prior of eq. (11), which is even where ψ2·ω + ψ1 is 0 and rises with ω', () => {
    const histogram = { from: -5, width: 2, los: [1, 2, 3], nlos: [3, 2, 1] }
    const [low, even, high] = named(beamRatioChart(histogram, [-2, -1], colours), 'Prior P(LOS)').data
    expect(even).toEqual([-2, 0.5])
    expect([low[1], high[1]]).toEqual([expect.closeTo(0.1192, 4), expect.closeTo(0.8808, 4)])
    expect(named(beamRatioChart(histogram, null, colours), 'Prior P(LOS)')).toBeUndefined()
  })

  it('draws the law there is, and says which is missing', () => {
    const scatter = {
      los: [
        [10, -80],
        [100, -100],
      ],
      nlos: [],
      links: 2,
    }
    const chart = gainRangeChart(scatter, { los: { alpha: 2, betaDb: -60, sigmaDb: 4 }, nlos: null }, colours)
    expect(chart.option.series.map(({ name }) => name)).toEqual(['LOS', 'LOS law'])
    for (const [rangeM, gainDb] of named(chart, 'LOS law').data)
      expect(gainDb).toBeCloseTo(-60 - 20 * Math.log10(rangeM))
    expect(chart.summary).toContain('No NLOS law')
  })

  it('stacks a band’s width on its low edge, with gaps', () => {
    const [low, width] = bandSeries(
      'band',
      [
        [0, -1, 4],
        [1, null, 0],
      ],
      '#000',
    )
    expect([low.data, width.data]).toEqual([
      [
        [0, -1],
        [1, null],
      ],
      [
        [0, 5],
        [1, null],
      ],
    ])
  })
})
