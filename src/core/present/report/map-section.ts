import { cartesianChart, lineSeries } from '../diagnostics/chart'
import { describePosition } from '../export/notes'
import { fitScale } from '../export/palette'
import { hasOwnSignal } from '../../learn/sites/network'
import type { Model } from '../../model/model'
import { heightsAreGiven } from '../../model/terrain'
import { boundsOfGrid } from '../../plan/maps/extent'
import { heightQuantityOf, LAYERS, OBSTACLE_HEIGHT, type LayerName } from '../../plan/maps/layers'
import type { RadioMap } from '../../plan/maps/types'
import { figure, markup, percent, section, type Markup } from './html'
import { mapFigure, type MapFigure } from './map-figure'
import { plot } from './plot'
import { COLOURS } from './style'

const area = (areaM2: number): string =>
  areaM2 >= 1e6 ? `${figure(areaM2 / 1e6, 2)} km²` : `${figure(areaM2 / 1e4, 2)} ha`

function cdfPlot({ coverage }: RadioMap): Markup {
  const known = coverage.counted.percentiles?.signal_dbm
  const rsrpDbm = known ?? coverage.percentiles.rsrp_dbm
  return plot(
    cartesianChart(COLOURS, {
      title: `RSRP over the ${known ? 'known ' : ''}area`,
      summary: `95 % of the area is above ${figure(rsrpDbm[5], 1)} dBm, and half of it above ${figure(rsrpDbm[50], 1)} dBm.`,
      x: LAYERS.rsrp_dbm,
      y: { label: 'Area at or below', unit: '%' },
      xAxis: { scale: true },
      series: [
        lineSeries(
          'CDF',
          rsrpDbm.map((dbm, share) => [dbm, share]),
          COLOURS.accent,
        ),
      ],
    }),
  )
}

export const heightsLayer = (model: Model): Pick<MapFigure, 'grid' | 'values' | 'quantity' | 'scale'> => ({
  grid: model.heights.grid,
  values: model.heights.heightM,
  quantity: heightQuantityOf(heightsAreGiven(model)),
  scale: {
    ...OBSTACLE_HEIGHT.scale,
    max: Math.max(10, 10 * Math.ceil(fitScale(OBSTACLE_HEIGHT.scale, model.heights.heightM).max / 10)),
  },
})

export function mapSection(model: Model, map: RadioMap): Markup {
  const { grid, layers, coverage, request } = map
  const { counted } = coverage
  const shared = { view: boundsOfGrid(grid), sites: request.sites }
  const layer = (name: LayerName, fitted = false): Markup => {
    const [quantity, values] = [LAYERS[name], layers[name]]
    const scale = fitted ? fitScale(quantity.scale, values) : quantity.scale
    return mapFigure({
      ...shared,
      grid,
      values,
      quantity,
      scale,
      unknown: name === 'evidence' ? undefined : layers.unknown,
    })
  }
  const heights = mapFigure({ ...shared, ...heightsLayer(model) })
  const sites = request.sites.map((site) =>
    `${site.name ?? ''} (${describePosition(model, site).replaceAll(',', ', ')})`.trim(),
  )
  const [fixed, moving] = request.fixed === 'tx' ? ['transmitter', 'receiver'] : ['receiver', 'transmitter']
  // Where the threshold is met everywhere or nowhere, its map is one colour.
  const second = Math.abs(coverage.meanProbability - 0.5) > 0.49 && model.method !== 'draft' ? 'evidence' : 'p_coverage'
  const maps = section(
    model.method === 'draft' ? 'Maps, uncalibrated' : 'Maps',
    markup`<p>The ${fixed} is at ${sites.join('; ')}, marked white, and the ${moving} ${figure(request.heightM, 1)} m above
each ${grid.cellM} m pixel. The expected RSRP reaches ${figure(request.thresholdDbm)} dBm over
<b>${percent(counted.coveredShare)}</b> of the ${counted.outdoorsBy && 'outdoor '}area (${area(counted.coveredShare * counted.areaM2)} of ${area(counted.areaM2)}).
${counted.unknownShare > 0 && `Grey stripes mark another ${percent(counted.unknownShare)} that is unknown, since ${model.method === 'draft' ? 'it is beyond the given ground' : 'nothing was measured there'}.`}</p>
<div class="figures">${[layer(hasOwnSignal(model.network) ? 'signal_dbm' : 'rsrp_dbm', true), layer(second), layer('p_los'), layer('gain_sd_db'), heights, cdfPlot(map)]}</div>`,
  )
  return markup`<div class="page">${maps}</div>`
}
