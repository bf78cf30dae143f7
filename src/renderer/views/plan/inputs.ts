import { DEFAULT_THRESHOLD_DBM } from '../../../core/plan/maps/types'
import type { Polygon } from '../../../core/plan/types'
import { api, pickFiles } from '../../api'
import { useMapStore, usePickStore, usePlanStore, useProjectStore, useShellStore, useTask } from '../../stores'

const USUAL_BASE_HEIGHT_M = 10

type PolygonField = 'ueAreas' | 'noFly'

interface PlanInputs {
  pickBase(): Promise<void>
  pickUes(): Promise<void>
  draw(field: PolygonField, hint: string): Promise<void>
  loadUes(): Promise<void>
  loadPolygons(field: PolygonField): Promise<void>
}

/** The ways that places get into the plan: from the map, or from a file. */
export function usePlanInputs(): PlanInputs {
  const [plan, pick, project, shell] = [usePlanStore(), usePickStore(), useProjectStore(), useShellStore()]
  const reading = useTask('Reading the file')

  async function read<T>(
    kind: 'table' | 'geojson',
    route: (input: Parameters<typeof api.plan.readPoints>[0]) => Promise<T>,
  ): Promise<T | undefined> {
    const { modelId } = project
    const result = await reading.run(async (call) => {
      const [file] = await pickFiles(kind, call)
      return file && modelId ? route({ modelId, file }) : undefined
    })
    if (reading.error) shell.notify(reading.error, 'danger')
    return result
  }

  const add = (field: PolygonField, polygons: Polygon[]): unknown =>
    (plan.place[field] = [...plan.place[field], ...polygons])

  return {
    async pickBase() {
      const spot = await pick.point('Click where the base station stands')
      // A new plan starts from the threshold that the map was read with.
      if (spot && !plan.place.base && plan.place.thresholdDbm === DEFAULT_THRESHOLD_DBM)
        plan.place.thresholdDbm = useMapStore().request?.thresholdDbm ?? DEFAULT_THRESHOLD_DBM
      if (spot) plan.place.base = { ...spot, z: plan.place.base?.z ?? USUAL_BASE_HEIGHT_M }
    },
    async pickUes() {
      const next = (): ReturnType<typeof pick.point> => pick.point('Click each UE, then press Esc')
      for (let spot = await next(); spot; spot = await next()) plan.place.ues.push({ ...spot, z: plan.place.ueHeightM })
    },
    async draw(field, hint) {
      const polygon = await pick.polygon(hint)
      if (polygon) add(field, [polygon])
    },
    async loadUes() {
      const file = await read('table', api.plan.readPoints)
      if (!file) return
      plan.place.ues = [...plan.place.ues, ...file.points]
      if (file.warnings.length > 0) shell.notify(file.warnings.join(' '), 'warning')
    },
    async loadPolygons(field) {
      add(field, (await read('geojson', api.plan.readPolygons)) ?? [])
    },
  }
}
