import { workerData } from 'node:worker_threads'
import type { Kernel } from '../../core/common/context'
import { createHandlers } from './handlers'
import type { Job } from './job'
import type { Preload } from './pool'

type Exports = Record<string, unknown>

// Loaded on demand, so that a thread starts without the libraries of work it will never do.
const jobModules = import.meta.glob<Exports>(['../jobs/*.ts', '!**/*.test.ts'])
const kernelModules = import.meta.glob<Exports>('../../**/kernels.ts')

const predictorModule = kernelModules['../../core/model/kernels.ts']
const allKernels = Object.values(kernelModules)

/** What a thread loads while it has time to spare, so that its first work starts at once. */
const LOADERS: Record<Preload | 'all', Record<'help' | 'drive', (() => Promise<unknown>)[]>> = {
  map: { help: [predictorModule], drive: [() => import('../../core/present/export/export-map')] },
  place: { help: [predictorModule], drive: [jobModules['../jobs/plan.ts']] },
  fit: { help: allKernels, drive: [jobModules['../jobs/import.ts']] },
  all: { help: allKernels, drive: [...allKernels, jobModules['../jobs/plan.ts']] },
}
const { preload, lane }: { preload: Preload | 'all' | false; lane: 'help' | 'drive' } = workerData
if (preload) for (const load of LOADERS[preload][lane]) void load()

async function findExport<Work>(loaders: (() => Promise<Exports>)[], name: string): Promise<Work> {
  for (const load of loaders) {
    const found = Object.values(await load()).find((each) => isWork(each) && each.name === name)
    if (found) return found as Work
  }
  throw new Error(`No job or kernel is named "${name}".`)
}

const isWork = (value: unknown): value is { name: string } =>
  typeof value === 'object' && value !== null && 'run' in value

export const { drive, help } = createHandlers({
  job: (name) =>
    findExport<Job<unknown, unknown>>([jobModules[`../jobs/${name.split('/')[0]}.ts`]].filter(Boolean), name),
  kernel: (name) => findExport<Kernel<unknown, unknown>>([predictorModule, ...allKernels], name),
})
