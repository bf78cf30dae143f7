import type OlMap from 'ol/Map'
import { inject, type InjectionKey, type Ref } from 'vue'

/** What a `MapSurface` gives the components in its slot. */
export interface MapContext {
  map: OlMap
  /** The element that takes the keys, once it is mounted. */
  target: Readonly<Ref<HTMLElement | null>>
  metresPerPx: Readonly<Ref<number>>
}

export const MAP_CONTEXT: InjectionKey<MapContext> = Symbol('map')

export const useMapContext = (): MapContext => inject(MAP_CONTEXT) as MapContext
