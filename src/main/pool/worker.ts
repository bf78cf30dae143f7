import { workerData } from 'node:worker_threads'
import type { Kernel } from '../../core/common/context'
import { createHandlers } from './handlers'
import type { Job } from './job'

type Exports = Record<string, unknown>

// Loaded on demand, so that a thread starts without the libraries of work it will never do.
const jobModules = import.meta.glob<Exports>(['../jobs/*.ts', '!**/*.test.ts'])
const kernelModules = import.meta.glob<Exports>('../../**/kernels.ts')

const predictorModule = kernelModules['../../core/model/kernels.ts']

// A thread that has time to spare loads the method now, so that its first kernel or map starts at once.
if (workerData.preload === 'predictor') void predictorModule()
if (workerData.preload === 'kernels')
  for (const load of [...Object.values(kernelModules), jobModules['../jobs/plan.ts']]) void load()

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
  kernel: (name) => findExport<Kernel<unknown, unknown>>([predictorModule, ...Object.values(kernelModules)], name),
})
