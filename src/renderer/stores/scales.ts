import { defineStore } from 'pinia'
import { z } from 'zod'
import { roundStep } from '../../core/present/diagnostics/bins'
import { fitScale } from '../../core/present/export/palette'
import { colourScaleSchema, leastStepOf, type ColourScale } from '../../core/plan/maps/scale'
import { heightQuantityOf, LAYERS, type LayerName, type Quantity } from '../../core/plan/maps/layers'
import { SCORE_QUANTITIES } from '../../core/plan/types'
import { usePlanStore } from './plan'
import { useProjectStore } from './project'
import { useSaved } from './saved'

/** Everything that is drawn with a colour scale. */
export type ScaleName = LayerName | 'heights' | 'score' | 'measured' | 'residual'

const RESIDUAL: Quantity = {
  label: 'Predicted − measured',
  unit: 'dB',
  help: 'Red where the model is too hopeful, blue where it is too gloomy.',
  scale: { palette: 'diverging', min: -15, max: 15 },
}

/** Their level depends on the band, the power and the city, so no one range suits every survey. */
const FITTED_AT_FIRST: readonly ScaleName[] = [
  'gain_db',
  'rsrp_dbm',
  'signal_dbm',
  'throughput_mbps',
  'gain_sd_db',
  'heights',
  'score',
  'measured',
]

const scalesSchema = z.record(z.string(), colourScaleSchema)

/** Colour scales. Each is fitted once, to the first values shown, and then moves only when the user moves it. */
export const useScalesStore = defineStore('scales', () => {
  const project = useProjectStore()
  const plan = usePlanStore()
  const saved = { schema: scalesSchema, initial: (): Record<string, ColourScale> => ({}) }
  const first = useSaved({ ...saved, key: () => `first scales ${project.groundKey}` })
  const edited = useSaved({ ...saved, key: () => `scales ${project.groundKey}`, undoLabel: 'Change the colours' })

  const score = (): keyof typeof SCORE_QUANTITIES => plan.placement?.request.score ?? plan.place.score
  const keyOf = (name: ScaleName): string => (name === 'score' ? `score ${score()}` : name)

  function quantityOf(name: ScaleName): Quantity {
    if (name === 'score') return SCORE_QUANTITIES[score()]
    if (name === 'measured') return LAYERS.rsrp_dbm
    if (name === 'heights') return heightQuantityOf(project.heightsAreGiven)
    return name === 'residual' ? RESIDUAL : LAYERS[name]
  }

  const scaleOf = (name: ScaleName): ColourScale =>
    edited.value[keyOf(name)] ?? first.value[keyOf(name)] ?? quantityOf(name).scale

  /** Steps grow with a range that would hold too many of them. */
  function edit(name: ScaleName, change: Partial<ColourScale>): void {
    const scale = { ...scaleOf(name), ...change }
    if (scale.step && scale.step < leastStepOf(scale)) scale.step = roundStep(leastStepOf(scale))
    edited.value[keyOf(name)] = scale
  }

  function fitAtFirst(name: ScaleName, values: Float32Array): void {
    if (!FITTED_AT_FIRST.includes(name) || first.value[keyOf(name)]) return
    const fitted = fitScale(quantityOf(name).scale, values)
    // The best few cells are what a score is read for, so none of them may be off the scale. It maps one relay.
    const best =
      name === 'score' && plan.placement?.request.relays === 1 ? plan.placement.candidates[0].score : undefined
    first.value[keyOf(name)] = { ...fitted, max: Math.max(fitted.max, Math.ceil(best ?? -Infinity)) }
  }

  return { quantityOf, scaleOf, edit, fitAtFirst }
})
