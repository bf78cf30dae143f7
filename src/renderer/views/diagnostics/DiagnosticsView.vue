<script setup lang="ts">
import { computed } from 'vue'
import {
  beamRatioChart,
  errorByRangeChart,
  gainRangeChart,
  predictedChart,
} from '../../../core/present/diagnostics/charts'
import { BEAM_TERMS } from '../../../core/present/diagnostics/beam-table'
import { patternCharts } from '../../../core/present/diagnostics/patterns'
import { UNCALIBRATED } from '../../../core/learn/draft/uncalibrated'
import { api } from '../../api'
import { useProjectStore, useQuery } from '../../stores'
import { UiHint, UiNotice, UiState } from '../../ui'
import ChartFigure from '../chart/ChartFigure.vue'
import { chartColours } from '../chart/colours'
import CardGrid from '../common/CardGrid.vue'
import DataTable from '../common/DataTable.vue'
import NoModel from '../common/NoModel.vue'
import QueryState from '../common/QueryState.vue'
import BeamTable from './BeamTable.vue'
import HeldOutCheck from './HeldOutCheck.vue'
import ModelTable from './ModelTable.vue'
import { GROUP_COLUMNS, groupRow } from './tables'
import TrustSummary from './TrustSummary.vue'

const project = useProjectStore()
const query = useQuery(
  'Preparing the charts',
  () => (project.model?.hasSurvey ? { modelId: project.model.id } : null),
  api.models.diagnose,
)

const charts = computed(() => {
  const [model, data, colours] = [project.fitted, query.data, chartColours.value]
  if (!model || !data) return []
  return [
    ...(data.beamRatio ? [beamRatioChart(data.beamRatio, model.psi, colours)] : []),
    gainRangeChart(data.gainByRange, model, colours),
    predictedChart(data.predictedByMeasured, colours),
    errorByRangeChart(data.errorByRange, colours),
    ...(data.patterns ? patternCharts(data.patterns, colours) : []),
  ]
})

const errorRows = computed(() => {
  if (!project.fitted) return []
  const { validation } = project.fitted
  const { errorByClass = [], errorByRange = [] } = query.data ?? {}
  return [{ label: 'All', model: validation, ...validation.baselines }, ...errorByClass, ...errorByRange].map(groupRow)
})
</script>

<template>
  <NoModel v-if="!project.model" purpose="see how well it fits and how far to trust it" />
  <CardGrid v-else-if="project.model.method === 'draft'" label="Model diagnostics">
    <UiNotice class="wide" tone="warning">
      {{ UNCALIBRATED }} It has no error figures of its own, but any measurements of this ground can score it.
    </UiNotice>
    <HeldOutCheck class="wide" :model="project.model" />
  </CardGrid>
  <CardGrid v-else label="Model diagnostics">
    <UiNotice v-if="project.model.stale" class="wide" tone="warning">
      {{ project.model.stale }} These figures are of the model as it was trained.
    </UiNotice>
    <TrustSummary class="wide" :validation="project.model.validation" :method="project.model.method" />

    <div v-if="charts.length === 0" class="card wide pending">
      <QueryState v-if="project.model.hasSurvey" :query subject="the charts" />
      <UiState
        v-else
        title="No charts for this model"
        text="Its survey was changed or deleted. Train again to see them."
      />
    </div>
    <ChartFigure v-for="chart in charts" :key="chart.title" class="card" :chart />

    <!-- It fills the place beside an odd chart. -->
    <section :class="['card', 'stack', { wide: charts.length % 2 === 0 }]">
      <h3>
        Held-out error by class and range
        <UiHint text="The baselines were fitted and scored on the same links. The lowest RMSE of each row is bold." />
      </h3>
      <DataTable class="groups" label="Held-out error" :columns="GROUP_COLUMNS" :rows="errorRows" />
    </section>
    <section v-if="project.model.validation.beamLossDb !== null" class="card stack wide">
      <h3>Held-out power and beams <UiHint :text="BEAM_TERMS" /></h3>
      <BeamTable class="beams" :validation="project.model.validation" />
    </section>
    <HeldOutCheck class="wide" :model="project.model" />
    <section class="card stack wide">
      <h3>
        Models in this project
        <UiHint text="Held-out errors compare only between models of one survey. α is the exponent and σ is in dB." />
      </h3>
      <ModelTable />
    </section>
  </CardGrid>
</template>

<style scoped>
.groups :deep(tbody th) {
  white-space: nowrap;
}

.beams {
  max-width: 420px;
}
</style>
