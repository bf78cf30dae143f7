import type { Spot } from '../../plan/maps/extent'
import type { Route } from '../../plan/results'
import type { Polygon } from '../../plan/types'
import { markup, type Markup } from './html'
import type { ToPage } from './map-figure'

const INK = { zone: '#d92d20', stop: '#b54708', dark: '#18202b' }

export const zoneMarks = (zones: readonly Polygon[], toPage: ToPage): Markup[] =>
  zones.map(({ rings }) => {
    const outlines = rings.map((ring) => {
      const corners = ring.flatMap((x, i) => (i % 2 ? [] : toPage({ x, y: ring[i + 1] }).join(' ')))
      return `M${corners.join('L')}z`
    })
    return markup`<path d="${outlines.join('')}" fill-rule="evenodd" fill="${INK.zone}" fill-opacity=".3" stroke="${INK.zone}" stroke-width="1.5"/>`
  })

/** A white line with a dark edge, which shows on any colour, and a triangle at the take-off. */
export function routeMark({ points }: Route, toPage: ToPage): Markup {
  const path = `M${points.map((point) => toPage(point).join(' ')).join('L')}`
  return markup`<g fill="none" stroke-linejoin="round"><path d="${path}" stroke="${INK.dark}" stroke-width="4"/><path d="${path}" stroke="#fff" stroke-width="2"/></g>
<path d="M${toPage(points[0]).join(' ')}m0 -9l8 14h-16z" fill="#fff" stroke="${INK.dark}" stroke-width="1.5"/>`
}

export function stopMark(spot: Spot, label: string, toPage: ToPage, fill = INK.stop): Markup {
  const [x, y] = toPage(spot)
  return markup`<circle cx="${x}" cy="${y}" r="9" fill="${fill}" stroke="#fff" stroke-width="1.5"/><text x="${x}" y="${y + 4}" text-anchor="middle" fill="#fff" font-weight="700">${label}</text>`
}

export const baseMark = (spot: Spot, toPage: ToPage): Markup => stopMark(spot, 'B', toPage, INK.dark)

/** A dot where the UE is served, and a cross where it isn't. */
export function ueMark(spot: Spot, served: boolean, toPage: ToPage): Markup {
  const [x, y] = toPage(spot)
  if (served) return markup`<circle cx="${x}" cy="${y}" r="3.5" fill="#fff" stroke="${INK.dark}" stroke-width="1.5"/>`
  const cross = `M${x} ${y}m-4 -4l8 8m0 -8l-8 8`
  return markup`<path d="${cross}" stroke="#fff" stroke-width="4.5" stroke-linecap="round"/><path d="${cross}" stroke="${INK.zone}" stroke-width="2"/>`
}
