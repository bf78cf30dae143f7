import { afterEach, expect, it, vi } from 'vitest'
import { describeHovered, tooltipElement } from './tooltip'

const axes = { x: { label: 'Range', unit: 'm', digits: 0 }, y: { label: 'Gain', unit: 'dB' } }

afterEach(() => vi.unstubAllGlobals())

it('gives each series its own unit, and a gap a dash', () => {
  const hovered = [
    { name: '', seriesName: 'constructor', value: [120.4, -101.26] },
    { name: '', seriesName: 'Prior', value: [120.4, 0.256] },
    { name: '', seriesName: 'Gap', value: [120.4, null] },
  ]
  const { heading, rows } = describeHovered(
    { ...axes, measures: { Prior: { label: '', unit: '', digits: 2 } } },
    hovered,
  )
  expect([heading, ...rows.map(({ value }) => value)]).toEqual(['Range 120\u00a0m', '−101.3\u00a0dB', '0.26', '–'])
})

it('hands names to the page as text nodes, never as markup', () => {
  const texts = []
  // These elements are sealed and have no innerHTML, so any other way of writing to them throws.
  const append = (...children) => texts.push(...children.filter((child) => typeof child === 'string'))
  vi.stubGlobal('document', { createElement: () => Object.seal({ className: '', style: {}, append }) })
  const name = '<b>Mast</b> & {a|b}'
  tooltipElement(describeHovered(axes, [{ name, seriesName: name, value: 3 }]))
  expect(texts).toEqual([name, '3.0\u00a0dB', `Range ${name} m`])
})
