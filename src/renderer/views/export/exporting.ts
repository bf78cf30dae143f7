import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { z } from 'zod'
import { exportRequestSchema, needsOrigin, type ExportRequest, type Format } from '../../../core/present/export/types'
import { latLonSchema } from '../../../core/world/frame'
import { api } from '../../api'
import { useLayersStore, useMapStore, usePlanStore, useProjectStore } from '../../stores'
import { useSaved } from '../../stores/saved'
import { useSaving } from '../common/saving'

export type Deliverable = ExportRequest['what']

/** Exports what the app shows, in its colours. The Plan and Export panels share it. */
export const useExporting = defineStore('exporting', () => {
  const [project, map, plan, layers] = [useProjectStore(), useMapStore(), usePlanStore(), useLayersStore()]
  const { task, save } = useSaving('Exporting')
  const origin = useSaved({
    key: () => `origin ${project.groundKey}`,
    schema: latLonSchema.nullable(),
    initial: () => null,
    undoLabel: 'Set the origin',
  })
  /** The size of an exported map's pixels. Null is that of the map on screen. */
  const resolutionM = useSaved({
    key: () => `pixel ${project.groundKey}`,
    schema: z.number().positive().nullable(),
    initial: () => null,
  })
  const isLocal = computed(() => project.frame.kind === 'local')
  /** The export that waits for the user to give an origin. */
  const waiting = shallowRef<{ what: Deliverable; format: Format } | null>(null)

  function subjectOf(what: Deliverable): object {
    const request = { ...map.request, resolutionM: resolutionM.value ?? map.request?.resolutionM }
    return {
      map: { map: request, layer: map.layer, scale: layers.scaleOf(map.layer) },
      heights: { scale: layers.scaleOf('heights') },
      links: {},
      codebook: {},
      placement: { place: plan.placement?.request, candidate: plan.rank, scale: layers.scaleOf('score') },
      verdicts: { place: plan.placement?.request, candidate: plan.rank },
      waypoints: { suggest: plan.suggestion?.request },
    }[what]
  }

  /** Missions and Google Earth's formats first ask where a survey in local metres lies. */
  async function saveOrAsk(what: Deliverable, format: Format): Promise<void> {
    const { modelId } = project
    waiting.value = isLocal.value && needsOrigin(format) && !origin.value ? { what, format } : null
    if (waiting.value || !modelId) return
    await save((call) => {
      const request = exportRequestSchema.parse({
        what,
        format,
        origin: isLocal.value ? origin.value : null,
        ...subjectOf(what),
      })
      return api.exports.save({ modelId, request }, call)
    })
  }

  return { task, origin, resolutionM, isLocal, waiting, saveOrAsk }
})
