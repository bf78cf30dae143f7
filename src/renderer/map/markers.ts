import { Crosshair, Drone, RadioTower, Smartphone } from '@lucide/vue'
import { computed, type Component, type ComputedRef } from 'vue'
import type { Point3 } from '../../core/world/types'
import { useLayersStore, useMapStore, usePlanStore } from '../stores'
import type { Selection } from '../stores/map'
import { formatNumber, formatPercent, formatQuantity, type Fact } from '../ui'
import { MOST_SITE_MARKERS, MOST_UE_MARKERS } from './painters'
import { useScalesStore } from '../stores/scales'

/** Something on the map that can be selected. */
export interface Marker extends Selection {
  name: string
  at: Point3
  /** Without one, it shows its number. */
  icon?: Component
  /** What is written beside it. */
  caption?: string
  facts?: Fact[]
  move?(to: Point3): void
  remove?(): void
  /** What choosing it does, besides selecting it. */
  choose?(): void
}

function mapMarkers(): Marker[] {
  const map = useMapStore()
  const sites = map.request?.sites ?? []
  const all = sites.map<Marker>((at, index) => ({
    ...{ kind: 'site', index, at, name: map.siteName(index) },
    icon: map.overSky ? Smartphone : map.siteNoun === 'Relay' ? Drone : RadioTower,
    caption: sites.length > 1 ? String(index + 1) : undefined,
    move: (to) => map.moveSite(index, to),
    remove: sites.length > 1 ? () => map.removeSite(index) : undefined,
  }))
  const { kind, index: selected } = map.selection
  const markers =
    sites.length > MOST_SITE_MARKERS ? all.filter(({ index }) => kind === 'site' && index === selected) : all
  if (!map.probe) return markers
  const [move, remove] = [(to: Point3): unknown => (map.probe = to), (): unknown => (map.probe = null)]
  return [...markers, { kind: 'probe', index: 0, at: map.probe, name: 'Link end', icon: Crosshair, move, remove }]
}

function formMarkers(): Marker[] {
  const { place } = usePlanStore()
  const markers = (place.ues.length > MOST_UE_MARKERS ? [] : place.ues).map<Marker>((at, index) => ({
    ...{ kind: 'ue', index, at, name: at.name ?? `UE ${index + 1}`, icon: Smartphone },
    move: (to) => Object.assign(at, to),
    remove: () => place.ues.splice(index, 1),
  }))
  if (!place.base) return markers
  const [move, remove] = [(to: Point3): unknown => (place.base = to), (): unknown => (place.base = null)]
  return [...markers, { kind: 'base', index: 0, at: place.base, name: 'Base station', icon: RadioTower, move, remove }]
}

function answerMarkers(): Marker[] {
  const { placement, suggestion } = usePlanStore()
  const map = useMapStore()
  const score = useScalesStore().quantityOf('score')
  const candidates = (placement?.candidates ?? []).map<Marker>((at, index) => ({
    ...{ kind: 'candidate', index, at, name: `Candidate ${index + 1}` },
    facts: [
      { label: score.label, value: formatQuantity(at.score, score.unit) },
      { label: 'Gain to the base', value: formatQuantity(at.backhaul.gainDb, 'dB') },
      { label: 'Gain to the worst UE', value: formatQuantity(at.access.gainDb, 'dB') },
    ],
    choose: () => map.overSky || map.moveSite(0, at),
  }))
  const waypoints = (suggestion?.waypoints ?? []).map<Marker>((at, index) => ({
    ...{ kind: 'waypoint', index, at, name: `Waypoint ${index + 1}` },
    facts: [
      { label: 'Rank by benefit', value: formatNumber(at.rank) },
      { label: 'Share of the benefit', value: formatPercent(at.benefitShare) },
      { label: 'Leg', value: formatQuantity(at.legM, 'm', 0) + (at.legClear ? '' : ', not clear') },
    ],
  }))
  // The best candidate goes on top.
  return [...waypoints, ...candidates.reverse()]
}

/** Every marker, from the bottom of the pile to the top. */
export function useMarkers(): ComputedRef<Marker[]> {
  const layers = useLayersStore()
  return computed(() => [...(layers.visible.plan ? [...answerMarkers(), ...formMarkers()] : []), ...mapMarkers()])
}

export const isSelected = (marker: Marker, selection: Selection): boolean =>
  marker.kind === selection.kind && marker.index === selection.index
