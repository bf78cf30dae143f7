import { getPriority } from 'node:os'
import { threadId } from 'node:worker_threads'
import { defineKernel } from '../../src/core/common/context'
import { InputError } from '../../src/core/common/errors'
import { createRng, deriveSeed } from '../../src/core/common/random'
import { createHandlers } from '../../src/main/pool/handlers'
import { defineJob } from '../../src/main/pool/job'

const FAULTS = {
  input() {
    throw new InputError('Row 7 has no power.')
  },
  bug() {
    throw new TypeError('a bug')
  },
  exit: () => process.exit(3),
  heap() {
    for (const hoard = []; ;) hoard.push(new Array(100_000).fill(0.5))
  },
  buffer: () => new SharedArrayBuffer(2 ** 50),
  spin(beats) {
    for (;;) Atomics.add(beats, 0, 1)
  },
}

/** Returns once `count` threads have arrived, which proves that they run at the same time. */
function meet(arrived, count) {
  Atomics.add(arrived, 0, 1)
  while (Atomics.load(arrived, 0) < count) Atomics.wait(arrived, 0, Atomics.load(arrived, 0), 5)
}

const uses = new WeakMap()
const countUse = (model) => uses.set(model, (uses.get(model) ?? 0) + 1).get(model)

const kernels = {
  draw: defineKernel('draw', (part: number) => createRng(deriveSeed(1, part)).normal()),
  meet: defineKernel('meet', ({ arrived, count, index, marks, model }) => {
    meet(arrived, count)
    if (marks) marks[index] = index + 1
    return { threadId, uses: model && countUse(model) }
  }),
  fault: defineKernel('fault', ({ arrived, driver, fault, beats }) => {
    meet(arrived, 2)
    if (threadId !== driver) FAULTS[fault](beats)
  }),
  refuseOdd: defineKernel('refuseOdd', (index: number) => {
    if (index > 20 && index % 2 === 1) throw new InputError(`Part ${index} is bad.`)
  }),
}

const counter = () => new Int32Array(new SharedArrayBuffer(4))
const upTo = (count) => [...Array(count).keys()]

export const jobs = {
  draw: defineJob('draw', (count, context) => context.map(kernels.draw, upTo(count))),
  meet: defineJob('meet', ({ count, ...rest }, context) => {
    const arrived = counter()
    const inputs = upTo(count).map((index) => ({ arrived, count, index, ...rest }))
    return context.map(kernels.meet, inputs)
  }),
  meetAcrossMaps: defineJob('meetAcrossMaps', (_, context) => {
    const arrived = counter()
    return Promise.all(upTo(2).map(() => context.map(kernels.meet, [{ arrived, count: 2 }])))
  }),
  refuseOdd: defineJob('refuseOdd', (_, context) => context.map(kernels.refuseOdd, upTo(200))),
  faultInDriver: defineJob('faultInDriver', ({ fault, beats }) => FAULTS[fault](beats)),
  faultInHelper: defineJob('faultInHelper', (input, context) => {
    const each = { arrived: counter(), driver: threadId, ...input }
    return context.map(kernels.fault, [each, each])
  }),
  niceness: defineJob('niceness', () => getPriority()),
  stages: defineJob('stages', (stages, context) => {
    stages.forEach((stage, index) => context.progress((index + 1) / stages.length, stage))
  }),
  reportForEver: defineJob('reportForEver', (_, context) => {
    for (;;) context.progress(0, 'Working')
  }),
  abandonMap: defineJob('abandonMap', (_, context) => {
    void context.map(kernels.draw, upTo(10)).then(([first]) => first)
    FAULTS.input()
  }),
  threadId: defineJob('threadId', () => threadId),
}

export const { drive, help } = createHandlers({
  job: async (name) => jobs[name],
  kernel: async (name) => kernels[name],
})
