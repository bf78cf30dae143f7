import { zipFiles } from '../../core/present/export/bundle'
import type { ExportedFile } from '../../core/present/export/types'
import { defineJob } from '../pool/job'

export const bundleJob = defineJob('bundle', ({ stem, files }: { stem: string; files: ExportedFile[] }) =>
  zipFiles(stem, files),
)
