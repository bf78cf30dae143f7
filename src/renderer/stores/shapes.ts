import { defineStore } from 'pinia'
import { computed } from 'vue'
import { planShapes, zoneShapes } from '../map/plan-shapes'
import { buildingShapes, pointShapes, siteShapes, trackShapes } from '../map/survey-shapes'

/** The map's lines, areas and symbols. Its layers and its legend both read them here, so each has its key. */
export const useShapesStore = defineStore('shapes', () => {
  const [buildings, tracks, points] = [buildingShapes, trackShapes, pointShapes].map((shapesOf) => computed(shapesOf))
  const [zones, sites, plan] = [zoneShapes, siteShapes, planShapes].map((shapesOf) => computed(shapesOf))
  const all = computed(() => [buildings, tracks, points, sites, zones, plan].flatMap(({ value }) => value))
  return { buildings, tracks, points, zones, sites, plan, all }
})
