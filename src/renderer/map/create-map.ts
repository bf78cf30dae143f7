import { useDevicePixelRatio } from '@vueuse/core'
import DragPan from 'ol/interaction/DragPan'
import MouseWheelZoom from 'ol/interaction/MouseWheelZoom'
import PinchZoom from 'ol/interaction/PinchZoom'
import type BaseLayer from 'ol/layer/Base'
import OlMap from 'ol/Map'
import View from 'ol/View'
import { onScopeDispose, watch } from 'vue'
import type { Frame } from '../../core/world/types'
import { projectionOf } from './projection'

const METRES_PER_PX = { least: 0.02, most: 2000 }
/** A press that moves less than this is a click. */
const SLOP_PX = 3

/**
 * The one place where an OpenLayers map is made: for the Map and Compare views and the import preview, each through
 * `MapSurface`. It lasts as long as the calling component, and so does any watcher made here.
 * `layers` go from the bottom up. `BaseMap` puts its tiles under them.
 */
export function createMap(frame: Frame, layers: BaseLayer[]): OlMap {
  const map = new OlMap({
    layers,
    view: new View({
      projection: projectionOf(frame),
      minResolution: METRES_PER_PX.least,
      maxResolution: METRES_PER_PX.most,
      // The limits hold exactly only if the one is a whole number of steps from the other.
      zoomFactor: 10 ** (1 / 3),
      smoothResolutionConstraint: false,
      enableRotation: false,
    }),
    controls: [],
    interactions: [
      new DragPan({ condition: ({ originalEvent }) => (originalEvent as PointerEvent).button !== 2 }),
      new PinchZoom(),
      new MouseWheelZoom({ duration: 120, timeout: 30 }),
    ],
    moveTolerance: SLOP_PX,
    // Only tiles that wait here are dropped when they leave the view.
    maxTilesLoading: 6,
  })
  watch(useDevicePixelRatio().pixelRatio, (ratio) => map.setPixelRatio(ratio))
  onScopeDispose(() => map.dispose())
  return map
}
