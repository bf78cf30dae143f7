import { quantile } from '../../core/common/math'
import { boundsAround, longerSideM } from '../../core/plan/maps/extent'
import { colourOf, cssColour } from '../../core/present/export/palette'
import { sectorAzimuths, uncertaintyRing } from '../../core/present/overlay/sites'
import { useLayersStore, useMapStore, useProjectStore } from '../stores'
import { usePointsStore } from '../stores/points'
import { useSitesStore } from '../stores/sites'
import { themeToken } from '../ui'
import { INK, spotsOf, type Shapes, type SymbolLook } from './shapes'
import type { Spot } from './viewport'

// What was measured, and the ground that it was measured on. Each function follows the stores that it reads.

/** More sites than this would hide the map, so they are symbols and only the selected one has a marker. */
export const MOST_SITE_MARKERS = 32
/** From such a symbol's site to its middle. */
export const WEDGE_PX = 7

export const hasServerSymbols = (): boolean =>
  !useSitesStore().areShown && useMapStore().servers.length > MOST_SITE_MARKERS

export function buildingShapes(): Shapes[] {
  const { visible, buildings, knownBuildings } = useLayersStore()
  const areas = (visible.buildings && buildings.data) || []
  const sidesM = areas.map(({ rings: [ring] }) => longerSideM(boundsAround(spotsOf(ring))))
  // A simulator's are there to check the learned obstacles against, and a fill would pass for one of those.
  const look = { colour: INK.light, widthPx: 1, filled: knownBuildings && '#8c8c8c40' }
  return [{ label: 'Building outline', areas, look, sizeM: areas.length > 0 ? quantile(sidesM, 0.5) : undefined }]
}

/** A UE that stood still gets a line from where it was logged to where it was. */
export function trackShapes(): Shapes[] {
  const { visible, hasTracks, tracks } = useLayersStore()
  const all = (visible.tracks && hasTracks && tracks.data) || []
  return [
    {
      label: 'Logged track',
      lines: all.map(({ logged }) => spotsOf(logged)),
      look: { colour: `${INK.light}80`, widthPx: 0.75, dash: [2, 3], bare: true },
    },
    {
      label: 'Corrected transmitter track',
      lines: all.filter(({ end }) => end === 'tx').map(({ corrected }) => spotsOf(corrected)),
      look: { colour: INK.flight, widthPx: 1, bare: true },
    },
    {
      label: 'Corrected UE track',
      lines: all
        .filter(({ end }) => end === 'rx')
        .map(({ logged, corrected }) => spotsOf(logged.length > 2 ? corrected : [...logged, ...corrected])),
      look: { colour: INK.track, widthPx: 1.25, bare: true },
    },
  ]
}

/** The more there are, the smaller. Past a few thousand, their rims would hide their colours. */
export const dotLook = (colour: string, count: number): SymbolLook =>
  count > 4000
    ? { colour, symbol: 'dot', radiusPx: 2, rim: null }
    : { colour, symbol: 'dot', radiusPx: count > 1500 ? 2.5 : 3.5 }

/** The UAV's positions or the masts: triangles, or specks along a continuous flight. */
function highEnds(spots: readonly Spot[]): Shapes {
  const label = useMapStore().siteEnd === 'tx' ? 'Transmitter position' : 'Receiver site'
  const [colour, rim] = ['text', 'surface'].map(themeToken)
  return { label, spots, look: { colour, rim, symbol: 'triangle', radiusPx: spots.length > 200 ? 2.5 : 6.5 } }
}

export function pointShapes(): Shapes[] {
  const { spots, colourBy, scaleName } = usePointsStore()
  if (!spots) return []
  const scale = { ...useLayersStore().scaleOf(scaleName) }
  const [los, nlos, silent] = ['los', 'nlos', 'map-unknown'].map(themeToken)
  const cellColours = new Map(useSitesStore().all.map(({ place, colour }) => [place, colour]))

  function colourAt(value: number): string {
    if (Number.isNaN(value)) return silent
    if (colourBy === 'cell') return cellColours.get(value) ?? silent
    return colourBy === 'class' ? (value >= 0.5 ? los : nlos) : cssColour(colourOf(scale, value))
  }

  // Where nothing was heard goes first, to the bottom.
  const byColour = new Map<string, Spot[]>([[silent, []]])
  spots.low.forEach((spot, index) => {
    const colour = colourAt(spots.values[index])
    if (byColour.has(colour)) byColour.get(colour)?.push(spot)
    else byColour.set(colour, [spot])
  })
  const ownKeys = {
    [silent]: 'Nothing heard',
    ...(colourBy === 'class' && { [los]: 'Line of sight', [nlos]: 'Blocked' }),
  }
  const label = colourBy === 'residual' ? 'Measured spot: predicted − measured' : 'Measured spot'
  const keyLook: SymbolLook = { colour: 'none', symbol: 'dot', radiusPx: 4, rim: themeToken('text-muted') }
  const dots = [...byColour].map(([colour, own]) => ({
    ...(colour in ownKeys ? { label: ownKeys[colour] } : { label, keyLook }),
    spots: own,
    look: dotLook(colour, spots.low.length),
  }))
  // Dots with no rims would be lost on a radio map of their own colours, so their route gets one rim as a whole.
  const { radiusPx, rim } = dotLook(silent, spots.low.length)
  const route: Shapes = {
    spots: rim === null && useProjectStore().model ? spots.low : [],
    look: { colour: INK.dark, symbol: 'dot', radiusPx: radiusPx + 0.75, rim },
  }
  return [route, ...dots, highEnds(spots.high)]
}

interface ColouredSite extends Spot {
  colour: string
  azimuthDeg: number | null
}

/** Each in its server's colour: a wedge the way that it faces, or a triangle where it stands alone and has no azimuth. */
function siteSymbols(sites: readonly ColouredSite[], chosen?: ColouredSite): Shapes[] {
  const azimuthsDeg = sectorAzimuths(sites)
  // A wedge with no azimuth only takes its turn round the mast. Both kinds look alike, so they share one key.
  const wedges = sites.filter((_, index) => azimuthsDeg[index] !== null)
  const aimed = wedges.filter(({ azimuthDeg }) => azimuthDeg !== null).length
  const wedgeLabel =
    aimed === wedges.length ? 'Sector' : aimed === 0 ? 'Cell of a shared mast' : 'Sector, or cell of a shared mast'
  const symbols = sites.map((site, index): Shapes => {
    const azimuthDeg = azimuthsDeg[index] ?? undefined
    const symbol = azimuthDeg === undefined ? 'triangle' : 'sector'
    const radiusPx = site === chosen ? 13 : sites.length > MOST_SITE_MARKERS ? WEDGE_PX : 9
    const label = symbol === 'triangle' ? 'Mast' : wedgeLabel
    const look: SymbolLook = { colour: site.colour, symbol, radiusPx, azimuthDeg, rim: INK.dark }
    return { label, spots: [site], look, keyLook: { ...look, colour: 'none', rim: themeToken('text-muted') } }
  })
  return chosen && sites.includes(chosen) ? [...symbols, symbols[sites.indexOf(chosen)]] : symbols
}

/** The survey's sites while they are edited or stand alone, and those of a map with too many for markers. */
export function siteShapes(): Shapes[] {
  const { placed, chosen, areShown, ringed } = useSitesStore()
  if (!areShown) return hasServerSymbols() ? siteSymbols(useMapStore().servers) : []
  const rings: Shapes = {
    label: 'Where an estimated site may be',
    areas: ringed.map(uncertaintyRing).flatMap((ring) => (ring ? { rings: [ring] } : [])),
    look: { colour: INK.area, widthPx: 1.5, dash: [5, 3], filled: chosen !== undefined },
  }
  return [rings, ...siteSymbols(placed, chosen)]
}
