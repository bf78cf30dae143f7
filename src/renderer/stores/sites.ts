import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import { colourOf, cssColour } from '../../core/present/export/palette'
import type { ListedSite } from '../../core/survey/sites/network'
import { useProjectStore } from './project'
import { useShellStore } from './shell'

/** More ellipses than this only hide each other. */
const MOST_RINGS = 32

export interface ShownSite extends ListedSite {
  /** Among the survey's sites. */
  place: number
  colour: string
}

/** The survey's own sites, and the one that is being edited. */
export const useSitesStore = defineStore('sites', () => {
  const [project, shell] = [useProjectStore(), useShellStore()]
  /** The most measured first, which is also the order, and so the colours, of a best-server map of them all. */
  const all = computed((): ShownSite[] =>
    (project.survey && !project.survey.simulated ? project.survey.network.sites : [])
      .map((site, place) => ({ ...site, place }))
      .sort((a, b) => b.links - a.links)
      .map((site, rank) => ({ ...site, colour: cssColour(colourOf({ palette: 'categories', min: 0, max: 1 }, rank)) })),
  )
  const placed = computed(() => all.value.filter(({ position }) => position !== 'unknown'))
  /** Those that have readings to be located by. */
  const unplaced = computed(() => all.value.filter((site) => site.position === 'unknown' && site.strongestDbm !== null))
  const chosenName = ref<string | null>(null)
  const chosen = computed(() => all.value.find(({ name }) => name === chosenName.value))
  /** Beside a radio map, they are shown only where they are edited. */
  const areShown = computed(() => !project.model || shell.step === 'data')
  const ringed = computed(() => {
    const estimated = (chosen.value ? [chosen.value] : all.value).filter(({ uncertainty }) => uncertainty)
    return estimated.length > MOST_RINGS ? [] : estimated
  })
  watch(
    () => project.surveyId,
    () => (chosenName.value = null),
  )

  return { all, placed, unplaced, chosenName, chosen, areShown, ringed }
})
