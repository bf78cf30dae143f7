import { useLayersStore, useMapStore, usePlanStore } from '../stores'
import { useSitesStore } from '../stores/sites'
import { INK, type Shapes } from './shapes'
import { dotLook } from './survey-shapes'

// What the planner asked and was answered. Each function follows the stores that it reads.

/** More UEs than this are dots, not markers to drag. */
export const MOST_UE_MARKERS = 40

export function zoneShapes(): Shapes[] {
  const [{ visible }, { place }, { request }] = [useLayersStore(), usePlanStore(), useMapStore()]
  if (!visible.zones) return []
  const counted = (!useSitesStore().areShown && request?.areas) || []
  return [
    { label: 'Counted area', areas: counted, look: { colour: INK.light, widthPx: 2 } },
    { label: 'Area to serve', areas: place.ueAreas, look: { colour: INK.area, widthPx: 2, filled: true } },
    { label: 'No-fly zone', areas: place.noFly, look: { colour: INK.noFly, widthPx: 2, filled: true } },
  ]
}

function ueShapes(): Shapes[] {
  const { ues } = usePlanStore().place
  if (!useLayersStore().visible.plan || ues.length <= MOST_UE_MARKERS) return []
  return [{ label: 'UE', spots: ues, look: dotLook(INK.area, ues.length) }]
}

function flightShapes(): Shapes[] {
  const { suggestion } = usePlanStore()
  if (!useLayersStore().visible.waypoints || !suggestion) return []
  const legs = suggestion.waypoints.flatMap((to, index, all) => {
    const from = index > 0 ? all[index - 1] : suggestion.request.start
    return from ? { line: [from, to], isClear: to.legClear } : []
  })
  const linesOf = (clear: boolean): (typeof legs)[number]['line'][] =>
    legs.filter(({ isClear }) => isClear === clear).map(({ line }) => line)
  return [
    { label: 'Flight leg', lines: linesOf(true), look: { colour: INK.flight, widthPx: 1.75 } },
    {
      label: 'Leg that is not clear',
      lines: linesOf(false),
      look: { colour: INK.flight, widthPx: 1.75, dash: [4, 5] },
    },
  ]
}

function candidateShapes(): Shapes[] {
  const [{ placement }, { selection }] = [usePlanStore(), useMapStore()]
  const candidate = placement?.candidates[selection.kind === 'candidate' ? selection.index : 0]
  if (!useLayersStore().visible.candidates || !placement || !candidate) return []
  const lines = [[placement.request.base, candidate, placement.ues[candidate.worstUe]]]
  return [{ label: 'Base to worst UE', lines, look: { colour: INK.light, widthPx: 1.75, dash: [2, 4] } }]
}

function linkShapes(): Shapes[] {
  const { link } = useMapStore()
  return link
    ? [{ label: 'Profiled link', lines: [[link.tx, link.rx]], look: { colour: INK.light, widthPx: 1.75 } }]
    : []
}

/** All but the zones, from the bottom up. */
export const planShapes = (): Shapes[] => [...ueShapes(), ...flightShapes(), ...candidateShapes(), ...linkShapes()]
