import { zipFiles } from '../../core/export/bundle'
import type { ExportedFile } from '../../core/export/types'
import { defineJob } from '../pool/job'

export const bundleJob = defineJob('bundle', ({ stem, files }: { stem: string; files: ExportedFile[] }) =>
  zipFiles(stem, files),
)
