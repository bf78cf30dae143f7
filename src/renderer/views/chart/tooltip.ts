import type { Chart, Measure } from '../../../core/present/diagnostics/chart'
import { formatQuantity } from '../../ui/format'

/** What ECharts tells a tooltip about one series under the pointer. */
export interface Hovered {
  seriesName?: string
  /** The category, on a category axis. */
  name: string
  value: unknown
  color?: unknown
}

export interface Tooltip {
  heading: string
  rows: { label: string; value: string; colour?: string }[]
}

const show = (value: unknown, { unit, digits }: Measure): string =>
  formatQuantity(typeof value === 'number' ? value : null, unit, digits)

/** The pointer's x, then each series' value there. */
export function describeHovered({ x, y, measures }: Pick<Chart, 'x' | 'y' | 'measures'>, hovered: Hovered[]): Tooltip {
  const [first] = hovered
  return {
    heading: `${x.label} ${Array.isArray(first.value) ? show(first.value[0], x) : `${first.name} ${x.unit}`}`.trim(),
    rows: hovered.map(({ seriesName = y.label, value, color }) => ({
      label: seriesName,
      value: show(
        Array.isArray(value) ? value[1] : value,
        new Map(Object.entries(measures ?? {})).get(seriesName) ?? y,
      ),
      colour: typeof color === 'string' ? color : undefined,
    })),
  }
}

/** ECharts would parse a string as HTML. An element keeps users' names as text. */
export function tooltipElement({ heading, rows }: Tooltip): HTMLElement {
  const element = (tag: string, className: string, ...children: (Node | string)[]): HTMLElement => {
    const made = Object.assign(document.createElement(tag), { className })
    made.append(...children)
    return made
  }
  const lines = rows.map(({ label, value, colour = 'transparent' }) => {
    const swatch = element('span', 'swatch')
    swatch.style.background = colour
    return element('div', 'row', swatch, element('span', 'grow truncate', label), element('strong', 'numeric', value))
  })
  return element('div', 'chart-tooltip floating', element('div', 'muted', heading), ...lines)
}
