import { colourOf, cssColour } from '../../core/present/export/palette'
import { sectorAzimuths, uncertaintyRing } from '../../core/present/overlay/sites'
import { useLayersStore, useMapStore } from '../stores'
import { usePointsStore } from '../stores/points'
import { useSitesStore } from '../stores/sites'
import { themeToken } from '../ui'
import { INK, spotsOf, type Shapes, type SymbolLook } from './shapes'
import type { Spot } from './viewport'

// What was measured, and the ground that it was measured on. Each function follows the stores that it reads.

/** More sites than this would hide the map, so they are symbols and only the selected one has a marker. */
export const MOST_SITE_MARKERS = 32

export function buildingShapes(): Shapes[] {
  const { visible, buildings } = useLayersStore()
  const areas = (visible.buildings && buildings.data) || []
  return [{ label: 'Building outline', areas, look: { colour: INK.light, widthPx: areas.length > 300 ? 0.6 : 1 } }]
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
  const dots = [...byColour].map(([colour, own]) => ({
    label: colour === silent ? 'Nothing heard' : undefined,
    spots: own,
    look: dotLook(colour, spots.low.length),
  }))
  return [...dots, highEnds(spots.high)]
}

interface ColouredSite extends Spot {
  colour: string
  azimuthDeg: number | null
}

/** Each in its server's colour: a wedge the way that it faces, or a triangle where it stands alone and has no azimuth. */
function siteSymbols(sites: readonly ColouredSite[], chosen?: ColouredSite): Shapes[] {
  const azimuthsDeg = sectorAzimuths(sites)
  const symbols = sites.map((site, index): Shapes => {
    const azimuthDeg = azimuthsDeg[index] ?? undefined
    const symbol = azimuthDeg === undefined ? 'triangle' : 'sector'
    const radiusPx = site === chosen ? 13 : sites.length > MOST_SITE_MARKERS ? 7 : 9
    const label = symbol === 'triangle' ? 'Site' : site.azimuthDeg === null ? 'Cell of a shared mast' : 'Sector'
    return { label, spots: [site], look: { colour: site.colour, symbol, radiusPx, azimuthDeg, rim: INK.dark } }
  })
  return chosen && sites.includes(chosen) ? [...symbols, symbols[sites.indexOf(chosen)]] : symbols
}

/** The survey's sites while they are edited or stand alone, and those of a map with too many for markers. */
export function siteShapes(): Shapes[] {
  const map = useMapStore()
  const { placed, chosen, areShown, ringed } = useSitesStore()
  if (!areShown) return map.servers.length > MOST_SITE_MARKERS ? siteSymbols(map.servers) : []
  const rings: Shapes = {
    label: 'Where an estimated site may be',
    areas: ringed.map(uncertaintyRing).flatMap((ring) => (ring ? { rings: [ring] } : [])),
    look: { colour: INK.area, widthPx: 1.5, dash: [5, 3], filled: chosen !== undefined },
  }
  return [rings, ...siteSymbols(placed, chosen)]
}
