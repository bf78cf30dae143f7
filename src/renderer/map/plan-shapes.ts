import type { Route } from '../../core/plan/results'
import { useLayersStore, useMapStore, usePlanStore } from '../stores'
import { useSitesStore } from '../stores/sites'
import { INK, type Shapes } from './shapes'
import { dotLook } from './survey-shapes'
import type { Spot } from './viewport'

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

/** The UEs that have no marker: those of a long list, and with a verdict, the samples of the areas. */
function ueShapes(): Shapes[] {
  const { place, placement, candidate, placementStale } = usePlanStore()
  if (!useLayersStore().visible.plan) return []
  const marked = place.ues.length <= MOST_UE_MARKERS ? place.ues.length : 0
  const judged = placement && candidate && !placementStale ? { ues: placement.ues, verdicts: candidate.verdicts } : null
  const ues = judged?.ues ?? place.ues
  const spotsOf = (served: boolean): Spot[] =>
    ues.filter((_, ue) => ue >= marked && (judged?.verdicts[ue].served ?? true) === served)
  return [
    { label: 'UE', spots: spotsOf(true), look: dotLook(INK.area, ues.length) },
    { label: 'UE, not served', spots: spotsOf(false), look: { ...dotLook(INK.unserved, ues.length), rim: INK.noFly } },
  ]
}

const routeShapes = (label: string, routes: (Route | null)[], colour: string): Shapes[] => [
  { label, lines: routes.flatMap((route) => (route ? [route.points] : [])), look: { colour, widthPx: 1.75 } },
  {
    label: 'Take-off',
    spots: routes.flatMap((route) => route?.points[0] ?? []),
    look: { colour: INK.light, symbol: 'triangle', radiusPx: 8 },
  },
]

function flightShapes(): Shapes[] {
  const { suggestion } = usePlanStore()
  return useLayersStore().visible.waypoints && suggestion
    ? routeShapes('Flight leg', [suggestion.route], INK.flight)
    : []
}

function candidateShapes(): Shapes[] {
  const { placement, candidate } = usePlanStore()
  if (!useLayersStore().visible.candidates || !placement || !candidate) return []
  const { relays, verdicts, worstUe } = candidate
  const hops = [
    ...relays.map((relay) => [placement.request.base, relay]),
    [relays[verdicts[worstUe].relay], placement.ues[worstUe]],
  ]
  return [
    { label: 'Hops to base and worst UE', lines: hops, look: { colour: INK.light, widthPx: 1.75, dash: [2, 4] } },
    ...routeShapes(
      'Relay’s route',
      relays.map(({ route }) => route),
      INK.route,
    ),
  ]
}

function linkShapes(): Shapes[] {
  const { link } = useMapStore()
  return link
    ? [{ label: 'Profiled link', lines: [[link.tx, link.rx]], look: { colour: INK.light, widthPx: 1.75 } }]
    : []
}

/** All but the zones, from the bottom up. */
export const planShapes = (): Shapes[] => [...ueShapes(), ...flightShapes(), ...candidateShapes(), ...linkShapes()]
