import type { Plans } from '../../core/present/export/export'
import { exportFrame } from '../../core/present/export/export-frame'
import type { MapExportRequest } from '../../core/present/export/export-map'
import type { ExportRequest } from '../../core/present/export/types'
import type { ReportSources } from '../../core/present/report/report'
import { defineJob } from '../pool/job'
import type { Asking, AskingWithSurvey } from './plan'

// Each job loads its own writers, so that neither the others nor the thread that only starts it wait for them.

export const exportJob = defineJob(
  'export',
  async (
    { model, survey, request, buildings, plans }: AskingWithSurvey<ExportRequest> & { plans?: Plans },
    context,
  ) => {
    const { makeExport } = await import('../../core/present/export/export')
    return makeExport(model, survey, request, context, buildings, plans)
  },
)

/** A map's export with its size and coverage. */
export const mapExportJob = defineJob(
  'export/map',
  async ({ model, request, buildings }: Asking<MapExportRequest>, context) => {
    const { exportMap } = await import('../../core/present/export/export-map')
    return exportMap(model, exportFrame(model, request), request, context, buildings)
  },
)

export const reportJob = defineJob('export/report', async (sources: ReportSources, context) => {
  const { writeReport } = await import('../../core/present/report/report')
  return writeReport(sources, context)
})
