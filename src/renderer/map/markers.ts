import { Crosshair, Drone, RadioTower, Smartphone } from '@lucide/vue'
import { computed, type Component, type ComputedRef } from 'vue'
import type { Relay } from '../../core/plan/results'
import { hopText, routeText, VERDICT_COLUMNS, verdictCells } from '../../core/present/plan-text'
import { sectorAzimuths } from '../../core/present/overlay/sites'
import type { Point3 } from '../../core/world/types'
import { useLayersStore, useMapStore, usePlanStore } from '../stores'
import type { Selection } from '../stores/map'
import { useOutlineStore } from '../stores/outline'
import { useScalesStore } from '../stores/scales'
import { formatNumber, formatPercent, formatQuantity, type Fact } from '../ui'
import { MOST_UE_MARKERS } from './plan-shapes'
import { INK } from './shapes'
import { MOST_SITE_MARKERS } from './survey-shapes'

/** Something on the map that can be selected. */
export interface Marker {
  kind: Selection['kind'] | 'corner'
  index: number
  name: string
  /** What the legend calls all of its kind. */
  label?: string
  at: Point3
  /** Without one, it shows its number. */
  icon?: Component
  /** In place of its kind's own. */
  colour?: string
  /** A sector stands beside its mast, on this side. */
  azimuthDeg?: number | null
  facts?: Fact[]
  move?(to: Point3): void
  remove?(): void
  /** What choosing it does, besides selecting it. */
  choose?(): void
  /** What further keys do while it has the focus. */
  keys?: Partial<Record<string, () => unknown>>
}

const SIZES_PX: Record<Marker['kind'], number> = {
  site: 32,
  base: 28,
  probe: 24,
  ue: 24,
  candidate: 24,
  waypoint: 22,
  corner: 14,
}
const NUMBERED_SITE_PX = 22

export const sizePxOf = ({ kind, icon }: Pick<Marker, 'kind' | 'icon'>): number =>
  kind === 'site' && !icon ? NUMBERED_SITE_PX : SIZES_PX[kind]

/** One corner has a marker at a time, which keeps the focus as it goes round. */
export const keyOf = ({ kind, index }: Marker): string => (kind === 'corner' ? kind : kind + index)

function mapMarkers(): Marker[] {
  const map = useMapStore()
  const sites = map.servers
  const isServerMap = map.layer === 'best_server' && useLayersStore().surface === 'radio'
  const azimuthsDeg = sectorAzimuths(sites)
  const icon = map.overSky ? Smartphone : map.siteNoun === 'Relay' ? Drone : RadioTower
  const all = sites.map<Marker>(({ x, y, z, name, colour }, index) => ({
    ...{ kind: 'site', index, at: { x, y, z }, name },
    ...(sites.length > 1
      ? { colour, azimuthDeg: azimuthsDeg[index], label: `${map.siteNoun}, in its server’s colour` }
      : { icon, label: map.siteNoun, colour: isServerMap ? colour : undefined }),
    move: (to) => map.moveSite(index, to),
    remove: sites.length > 1 ? () => map.removeSite(index) : undefined,
  }))
  const { kind, index: selected } = map.selection
  const markers =
    sites.length > MOST_SITE_MARKERS ? all.filter(({ index }) => kind === 'site' && index === selected) : all
  if (!map.probe) return markers
  const [move, remove] = [(to: Point3): unknown => (map.probe = to), (): unknown => (map.probe = null)]
  return [
    ...markers,
    { kind: 'probe', index: 0, at: map.probe, name: 'Link end', label: 'Link end', icon: Crosshair, move, remove },
  ]
}

/** A UE's verdict, while that is still of the UEs on the map. */
function verdictOf(ue: number): Pick<Marker, 'facts' | 'colour' | 'label'> {
  const { placement, candidate, placementStale } = usePlanStore()
  if (!placement || !candidate?.verdicts[ue] || placementStale) return {}
  const facts = verdictCells(placement, candidate, ue).map((value, i) => ({ label: VERDICT_COLUMNS[i], value }))
  return {
    facts: facts.slice(1),
    ...(!candidate.verdicts[ue].served && { colour: INK.unserved, label: 'UE, not served' }),
  }
}

function formMarkers(): Marker[] {
  const { place } = usePlanStore()
  const markers = (place.ues.length > MOST_UE_MARKERS ? [] : place.ues).map<Marker>((at, index) => ({
    ...{ kind: 'ue', index, at, name: at.name ?? `UE ${index + 1}`, label: 'UE', icon: Smartphone },
    ...verdictOf(index),
    move: (to) => Object.assign(at, to),
    remove: () => place.ues.splice(index, 1),
  }))
  if (!place.base) return markers
  const [move, remove] = [(to: Point3): unknown => (place.base = to), (): unknown => (place.base = null)]
  return [
    ...markers,
    {
      kind: 'base',
      index: 0,
      at: place.base,
      name: 'Base station',
      label: 'Base station',
      icon: RadioTower,
      move,
      remove,
    },
  ]
}

function answerMarkers(): Marker[] {
  const [plan, map] = [usePlanStore(), useMapStore()]
  const { placement, suggestion } = plan
  const score = useScalesStore().quantityOf('score')
  const relayFacts = ({ backhaul, serves, route }: Relay): Fact[] => [
    { label: 'UEs that it serves', value: formatNumber(serves) },
    { label: 'Margin to the base', value: hopText(backhaul) },
    { label: 'Route', value: route ? routeText(route) : 'None is clear' },
  ]
  // Several candidates of several relays each would be a crowd, so only the chosen one's are shown.
  const candidates =
    plan.candidate && plan.candidate.relays.length > 1
      ? plan.candidate.relays.map<Marker>((at, index) => ({
          ...{ kind: 'candidate', index, at, name: `Planned relay ${index + 1}`, label: 'Planned relay' },
          facts: relayFacts(at),
        }))
      : (placement?.candidates ?? []).map<Marker>((at, index) => ({
          ...{ kind: 'candidate', index, at, name: `Candidate ${index + 1}`, label: 'Candidate, by rank' },
          facts: [{ label: score.label, value: formatQuantity(at.score, score.unit) }, ...relayFacts(at.relays[0])],
          choose() {
            plan.rank = index
            if (!map.overSky) map.moveSite(0, at)
          },
        }))
  const waypoints = (suggestion?.waypoints ?? []).map<Marker>((at, index) => ({
    ...{ kind: 'waypoint', index, at, name: `Waypoint ${index + 1}`, label: 'Waypoint' },
    facts: [
      { label: 'Rank by benefit', value: formatNumber(at.rank) },
      { label: 'Share of the benefit', value: formatPercent(at.benefitShare) },
      { label: 'Leg', value: formatQuantity(at.legM, 'm', 0) + (at.legTurns === null ? ', not clear' : '') },
    ],
  }))
  // The best candidate goes on top.
  const { visible } = useLayersStore()
  return [...(visible.waypoints ? waypoints : []), ...(visible.candidates ? candidates.reverse() : [])]
}

/** Every marker, from the bottom of the pile to the top. */
export function useMarkers(): ComputedRef<Marker[]> {
  const layers = useLayersStore()
  return computed(() => [...answerMarkers(), ...(layers.visible.plan ? formMarkers() : []), ...mapMarkers()])
}

/** The chosen corner of the polygon that is being edited. */
export function cornerMarkers(): Marker[] {
  const outline = useOutlineStore()
  if (!outline.polygon) return []
  const { corner: index, count, addCorner, stop } = outline
  const [next, previous] = [1, -1].map((step) => () => (outline.corner += step))
  return [
    {
      ...{ kind: 'corner', index, name: `Corner ${index + 1} of ${count}`, at: { ...outline.spotAt(index), z: 0 } },
      move: outline.moveCorner,
      remove: outline.removeCorner,
      keys: { PageDown: next, PageUp: previous, Insert: addCorner, '+': addCorner, Enter: stop },
    },
  ]
}

export const isSelected = (marker: Marker, selection: Selection): boolean =>
  marker.kind === selection.kind && marker.index === selection.index
