import { exportFrame, makeExport, type Plans } from '../../core/present/export/export'
import { exportMap, type MapExportRequest } from '../../core/present/export/export-map'
import type { ExportRequest } from '../../core/present/export/types'
import type { ReportSources } from '../../core/present/report/report'
import { defineJob } from '../pool/job'
import type { Asking, AskingWithSurvey } from './plan'

export const exportJob = defineJob(
  'export',
  ({ model, survey, request, buildings, plans }: AskingWithSurvey<ExportRequest> & { plans?: Plans }, context) =>
    makeExport(model, survey, request, context, buildings, plans),
)

/** A map's export with its size and coverage. */
export const mapExportJob = defineJob(
  'export/map',
  ({ model, request, buildings }: Asking<MapExportRequest>, context) =>
    exportMap(model, exportFrame(model, request), request, context, buildings),
)

export const reportJob = defineJob('export/report', async (sources: ReportSources, context) => {
  // Loaded here, so that other exports don't wait for the chart library.
  const { writeReport } = await import('../../core/present/report/report')
  return writeReport(sources, context)
})
